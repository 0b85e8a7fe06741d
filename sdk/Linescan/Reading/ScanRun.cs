using Linescan.Hosting;
using Linescan.Programs;

namespace Linescan.Reading;

/// <summary>One run of one program, read as numbered lines. The lines that were not exposed as set are passed over.</summary>
internal sealed class ScanRun : IDisposable
{
    private readonly IHostRun _run;
    private readonly FrameReader _frames;
    private readonly FrameDecoder _decoder;
    private readonly long _firstLine;

    public ScanRun(ILineHost host, LineProgram program, long firstWantedLine)
    {
        var frame = program.Frame;
        (Program, _firstLine, _decoder) = (program, firstWantedLine - frame.WarmUpLines, new FrameDecoder(program.Format, frame));
        var period = TimeSpan.FromTicks(Math.Max(1, (long)(program.LinePeriodSeconds / frame.Passes * TimeSpan.TicksPerSecond)));
        _run = host.Start(new RunRequest(program.Pio, program.Pins, program.Preamble, frame.Bytes, period, _firstLine) { Program = program });
        _frames = new FrameReader(_run, frame);
    }

    public LineProgram Program { get; }

    /// <summary>Whether a line can probably be read without waiting.</summary>
    public bool Holds(long number) => _frames.Holds(FrameOf(number + 1) - 1);

    /// <summary>Waits until the first transfer and readout are over.</summary>
    public void AwaitFirstFrame(CancellationToken cancellation) => _frames.MoveNext(cancellation);

    public void Read(long number, Line line, CancellationToken cancellation)
    {
        var status = LineStatus.Good;
        for (int pass = 0; pass < Program.Frame.Passes && status != LineStatus.Lost; pass++)
        {
            while (_frames.Index < FrameOf(number) + pass)
            {
                _frames.MoveNext(cancellation);
            }

            if (_frames.Index == FrameOf(number) + pass)
            {
                _decoder.Decode(_frames.Frame.Span, pass, line.CodeBuffer, line.BlackBuffer);
                (line.Timestamp, line.ExposureError) = (_frames.Chunk.Timestamp, pass == 0 ? _frames.Chunk.ExposureError : line.ExposureError);
                bool isMistimed = Math.Abs(line.ExposureError.TotalSeconds) > Program.ExposureTolerance * Program.Channels[0].ExposureSeconds;
                status = _frames.Chunk.Stalled || isMistimed ? LineStatus.Late : status;
            }
            else
            {
                (status, line.ExposureError) = (LineStatus.Lost, TimeSpan.Zero);
                Array.Fill(line.CodeBuffer, _decoder.NoLight);
                Array.Fill(line.BlackBuffer, _decoder.NoLight);
            }
        }

        line.Complete(number, status);
    }

    public void Dispose() => _run.Dispose();

    private long FrameOf(long number) => (number - _firstLine) * Program.Frame.Passes;
}
