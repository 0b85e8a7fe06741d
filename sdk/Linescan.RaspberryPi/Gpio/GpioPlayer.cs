using Linescan.Programs;
using Linescan.RaspberryPi.Playing;

namespace Linescan.RaspberryPi.Gpio;

/// <summary>Takes a port through a program's steps, and judges each frame by how late they were.</summary>
internal sealed class GpioPlayer : IFramePlayer
{
    private const long PreambleStepNs = 1000;

    // A port cannot be cancelled, so it gets about this much of a readout at a time.
    private const long BatchNs = 50_000_000;

    private readonly IGpioPort _port;
    private readonly IHostClock _clock;
    private readonly GpioProgram _program;
    private readonly uint _idle;
    private readonly GpioStep[][] _transfers;
    private readonly PortStep[] _twoPixels;
    private readonly int _batch;
    private GpioStep[] _opening;
    private PortState _state;
    private int _pass = -1;
    private long _lateAtExposureStart;
    private long _exposureError;

    public GpioPlayer(IGpioPort port, IHostClock clock, GpioProgram program, uint idle, IReadOnlyList<uint> preamble)
    {
        (_port, _clock, _program, _idle) = (port, clock, program, idle);
        _opening =
        [
            .. preamble.DefaultIfEmpty(idle).Select(levels => new GpioStep(levels, PreambleStepNs, GpioMarks.Wait)),
            .. program.Opening,
        ];
        (_transfers, _twoPixels) = (
            [.. program.Transfers.Select(steps => steps.ToArray())],
            [.. program.TwoPixels.Select(PortStep.From)]
        );
        _batch = (int)Math.Max(1, BatchNs / Math.Max(1, _twoPixels.Sum(step => step.Nanoseconds)));
        _state = new PortState
        {
            Due = clock.Nanoseconds,
            FirstInput = program.FirstInput,
            BitsPerRead = program.BitsPerRead,
        };
    }

    public PlayedFrame Play(Span<byte> samples, CancellationToken stop)
    {
        samples.Clear();
        (_state.Bit, _exposureError, _pass) = (0, 0, (_pass + 1) % _transfers.Length);
        try
        {
            long overrun = PlayTransfer(_opening, samples, stop);
            _opening = [];
            overrun += PlayTransfer(_transfers[_pass], samples, stop);
            _state.WorstRound = 0;
            _port.Play(_twoPixels, 1, samples, ref _state);
            overrun += _state.WorstRound;
            for (int left = _program.Repeats - 1; left > 0; left -= _batch)
            {
                stop.ThrowIfCancellationRequested();
                _port.Play(_twoPixels, Math.Min(left, _batch), samples, ref _state);
            }

            return new PlayedFrame(
                overrun > _program.TransferToleranceNs || _state.WorstRound > _program.PixelToleranceNs,
                _exposureError
            );
        }
        catch (Exception failure) when (GpioErrors.IsFromDriver(failure))
        {
            return new PlayedFrame(Failure: GpioErrors.Failed(failure));
        }
    }

    public void Park()
    {
        const int Attempts = 3;

        // The step under way keeps its minimum, unless it is a long wait.
        _clock.WaitUntil(Math.Min(_state.Due, _clock.Nanoseconds + BatchNs), CancellationToken.None);
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            try
            {
                _port.Force(_idle);
                break;
            }
            catch (Exception failure) when (GpioErrors.IsFromDriver(failure))
            {
                // A device that has gone for good is reported by the frames that fail.
            }
        }

        _state.Due = _clock.Nanoseconds + PreambleStepNs;
    }

    /// <summary>Returns how late the steps were, waits apart.</summary>
    private long PlayTransfer(GpioStep[] steps, Span<byte> samples, CancellationToken stop)
    {
        // The clocks rest between frames, so a transfer's first step may come at any time.
        var (overrun, followsWait) = (0L, true);
        foreach (var step in steps)
        {
            long lateBefore = _state.Late;
            _clock.WaitUntil(_state.Due, stop);
            _port.Play([PortStep.From(step)], 1, samples, ref _state);
            overrun += followsWait ? 0 : _state.Late - lateBefore;
            followsWait = (step.Marks & GpioMarks.Wait) != 0;
            if ((step.Marks & GpioMarks.ExposureEnd) != 0)
            {
                _exposureError = _state.Late - _lateAtExposureStart;
            }

            if ((step.Marks & GpioMarks.ExposureStart) != 0)
            {
                _lateAtExposureStart = _state.Late;
            }

            if ((step.Marks & GpioMarks.CatchesUp) != 0)
            {
                long cut = Math.Clamp(_state.Late - _lateAtExposureStart, 0, step.Nanoseconds);
                (_state.Due, _state.Late) = (_state.Due - cut, _state.Late - cut);
            }
        }

        _clock.WaitUntil(_state.Due, stop);
        return overrun;
    }
}
