using Linescan.Programs;
using Linescan.RaspberryPi.Kernel;
using Linescan.RaspberryPi.Playing;

namespace Linescan.RaspberryPi.Spi;

/// <summary>Starts each transfer of a line on time, and picks the samples from the bits that come back.</summary>
internal sealed class SpiPlayer : IFramePlayer
{
    // What a call may take beyond its bits: copying, setting up DMA and waking the thread.
    private const long CallOverheadNs = 500_000;
    private const double Shortest = 0.98;
    private const double Longest = 1.05;

    private readonly SpiFile _file;
    private readonly IHostClock _clock;
    private readonly SpiProgram _program;
    private readonly byte[][] _transfers;
    private readonly byte[] _received;
    private readonly double _nanosecondsPerByte;
    private long? _lastStart;
    private bool _lastWasMistimed;

    public SpiPlayer(SpiFile file, IHostClock clock, SpiProgram program)
    {
        (_file, _clock, _program) = (file, clock, program);
        _transfers = [.. program.Transfers.Select(transfer => transfer.Runs.SelectMany(run => Enumerable.Repeat(run.Bytes, run.Repeats).SelectMany(bytes => bytes)).ToArray())];

        // Two more, because a sample is cut from three bytes.
        _received = new byte[_transfers[^1].Length + 2];
        _nanosecondsPerByte = 8e9 / program.SpeedHz;
    }

    public PlayedFrame Play(Span<byte> samples, CancellationToken stop)
    {
        // A call that took too long may have begun late, and with it the exposure that this line reads.
        bool stalled = _lastWasMistimed && _program.TimesExposure && _transfers.Length == 1;
        long late = 0;
        for (int i = 0; i < _transfers.Length; i++)
        {
            var sent = _transfers[i];
            long due = _lastStart + _program.Transfers[i].StartAfterNs ?? _clock.Nanoseconds;
            _clock.WaitUntil(due, stop);
            long start;
            int result;
            do
            {
                stop.ThrowIfCancellationRequested();
                start = _clock.Nanoseconds;
                result = _file.TryTransfer(sent, i == _transfers.Length - 1 ? _received : [], _program.SpeedHz);
            }
            while (result == -Errno.Interrupted);

            double took = _clock.Nanoseconds - start, planned = sent.Length * _nanosecondsPerByte;
            (_lastStart, late, _lastWasMistimed) = (start, start - due, took < Shortest * planned || took > (Longest * planned) + CallOverheadNs);
            stalled |= _lastWasMistimed;
            if (result != sent.Length)
            {
                var failure = SpiErrors.Failed(_file.Path, result, sent.Length);
                return SpiErrors.MayPass(result) ? new PlayedFrame(Failure: failure) : throw failure;
            }
        }

        PickSamples(samples);
        return new PlayedFrame(stalled, _program.TimesExposure ? late : 0);
    }

    public void Park() => _file.TryPark(_program);

    private void PickSamples(Span<byte> samples)
    {
        for (int n = 0, bit = _program.FirstSampleBit; n < _program.Samples; n++, bit += _program.PixelBits)
        {
            int at = bit / 8;
            int word = ((_received[at] << 16) | (_received[at + 1] << 8) | _received[at + 2]) >> (8 - (bit % 8));
            (samples[2 * n], samples[(2 * n) + 1]) = ((byte)(word >> 8), (byte)word);
        }
    }
}
