using Linescan.Programs;
using Linescan.RaspberryPi.Kernel;
using Linescan.RaspberryPi.Playing;

namespace Linescan.RaspberryPi.Spi;

/// <summary>Starts each transfer of a line on time, and picks the samples from the bits that come back.</summary>
internal sealed class SpiPlayer : IFramePlayer
{
    private readonly SpiFile _file;
    private readonly IHostClock _clock;
    private readonly SpiProgram _program;
    private readonly TimedTransfer[] _transfers;
    private readonly byte[] _received;

    // When the last transfer's own bits were due, had its call not been held up.
    private long? _lastStart;
    private long _lastHoldUp;

    public SpiPlayer(SpiFile file, IHostClock clock, SpiProgram program)
    {
        (_file, _clock, _program) = (file, clock, program);
        byte[][] patterns = [.. program.Transfers.Select(BytesOf)];
        int room = file.BufferBytes;
        _transfers =
        [
            .. patterns.Select(
                (pattern, i) => new TimedTransfer(LeadIn.For(program, patterns, i, room), pattern, program.SpeedHz)
            ),
        ];

        // Two more, because a sample is cut from three bytes.
        _received = new byte[Readout.Bytes.Length + 2];
    }

    private TimedTransfer Readout => _transfers[^1];

    public PlayedFrame Play(Span<byte> samples, CancellationToken stop)
    {
        // A call that took too long may have begun late, and with it the exposure that this line reads.
        bool stalled = Readout.WasMistimed && _program.TimesExposure && _transfers.Length == 1;
        long late = 0,
            earlierHoldUp = 0;
        for (int i = 0; i < _transfers.Length; i++)
        {
            var transfer = _transfers[i];
            long due = _lastStart + _program.Transfers[i].StartAfterNs - transfer.LeadInTime ?? _clock.Nanoseconds;
            _clock.WaitUntil(due, stop);
            var (start, result) = Send(transfer, stop);
            (late, earlierHoldUp) = (start - due, _lastHoldUp);
            (_lastStart, _lastHoldUp) = (start + transfer.LeadInTime, transfer.HoldUp);
            stalled |= transfer.WasMistimed;
            if (result != transfer.Bytes.Length)
            {
                var failure = SpiErrors.Failed(_file.Path, result, transfer.Bytes.Length);
                return SpiErrors.MayPass(result) ? new PlayedFrame(Failure: failure) : throw failure;
            }
        }

        PickSamples(samples);
        if (!_program.TimesExposure)
        {
            // The bits time the exposure, unless the bus halted among them.
            return new PlayedFrame(stalled, PossibleDelayNs: Readout.LeadInBytes == 0 ? Readout.HoldUp : 0);
        }

        // A hold-up of this call lengthens the exposure, and one of the call before shortens it.
        long worstError = Math.Max(late + Readout.HoldUp, earlierHoldUp - late);
        return new PlayedFrame(stalled, late, PossibleDelayNs: worstError - late);
    }

    public void Park() => _file.TryPark(_program);

    private static byte[] BytesOf(SpiTransfer transfer) =>
        [.. transfer.Runs.SelectMany(run => Enumerable.Repeat(run.Bytes, run.Repeats)).SelectMany(bytes => bytes)];

    private (long Start, int Result) Send(TimedTransfer transfer, CancellationToken stop)
    {
        long start;
        int result;
        do
        {
            stop.ThrowIfCancellationRequested();
            start = _clock.Nanoseconds;
            result = _file.TryTransfer(transfer.Bytes, transfer == Readout ? _received : [], _program.SpeedHz);
        } while (result == -Errno.Interrupted);

        transfer.NoteCall(_clock.Nanoseconds - start);
        return (start, result);
    }

    private void PickSamples(Span<byte> samples)
    {
        int bit = (8 * Readout.LeadInBytes) + _program.FirstSampleBit;
        for (int n = 0; n < _program.Samples; n++, bit += _program.PixelBits)
        {
            int at = bit / 8;
            int word = ((_received[at] << 16) | (_received[at + 1] << 8) | _received[at + 2]) >> (8 - (bit % 8));
            (samples[2 * n], samples[(2 * n) + 1]) = ((byte)(word >> 8), (byte)word);
        }
    }
}
