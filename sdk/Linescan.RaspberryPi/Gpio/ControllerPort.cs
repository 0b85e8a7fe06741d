using System.Device.Gpio;
using System.Numerics;
using Linescan.Programs;
using Linescan.RaspberryPi.Playing;

namespace Linescan.RaspberryPi.Gpio;

/// <summary>
/// GPIOs through System.Device.Gpio, one pin at a time. native/bitbang.c does the same job on mapped registers.
/// </summary>
internal sealed class ControllerPort : IGpioPort
{
    private readonly GpioController _controller;
    private readonly bool _shouldDispose;
    private readonly GpioPlan _pins;
    private readonly IHostClock _clock;
    private readonly List<int> _opened = [];
    private uint _levels;

    public ControllerPort(GpioController controller, bool shouldDispose, GpioPlan pins, IHostClock clock)
    {
        (_controller, _shouldDispose, _pins, _clock, _levels) = (controller, shouldDispose, pins, clock, pins.Idle);
        for (uint left = pins.Outputs | pins.Inputs; left != 0; left &= left - 1)
        {
            int pin = BitOperations.TrailingZeroCount(left);
            try
            {
                Open(pin);
            }
            catch (Exception failure) when (GpioErrors.IsFromDriver(failure))
            {
                Dispose();
                throw GpioErrors.CannotOpen(pin, failure);
            }
        }
    }

    public void Play(ReadOnlySpan<PortStep> steps, int rounds, Span<byte> samples, ref PortState state)
    {
        for (; rounds > 0; rounds--)
        {
            long lateBefore = state.Late;
            foreach (var step in steps)
            {
                _clock.WaitUntil(state.Due, CancellationToken.None);
                if (step.Reads != 0)
                {
                    Read(samples, ref state);
                }

                Write(step.Levels, step.Levels ^ _levels);

                // Counted from after the write, a delay anywhere can only lengthen the step.
                long now = _clock.Nanoseconds;
                (state.Late, state.Due) = (state.Late + now - state.Due, now + step.Nanoseconds);
            }

            state.WorstRound = Math.Max(state.WorstRound, state.Late - lateBefore);
        }
    }

    public void Force(uint levels) => Write(levels, uint.MaxValue);

    public void Dispose()
    {
        foreach (int pin in _opened)
        {
            try
            {
                _controller.ClosePin(pin);
            }
            catch (Exception failure) when (GpioErrors.IsFromDriver(failure))
            {
                // The device has gone, or its owner has closed the pin already.
            }
        }

        if (_shouldDispose)
        {
            _controller.Dispose();
        }
    }

    private void Open(int pin)
    {
        if (_controller.IsPinOpen(pin))
        {
            throw new InvalidOperationException("It is already open on this controller.");
        }

        _opened.Add(pin);
        if (((_pins.Outputs >> pin) & 1) != 0)
        {
            OutputPin.Open(_controller, pin, high: ((_pins.Idle >> pin) & 1) != 0);
        }
        else
        {
            _controller.OpenPin(pin, PinMode.Input);
        }
    }

    private void Read(Span<byte> samples, ref PortState state)
    {
        for (int i = 0; i < state.BitsPerRead; i++, state.Bit++)
        {
            int pin = state.FirstInput + i;
            if ((((ulong)_pins.Inputs >> pin) & 1) != 0 && _controller.Read(pin) == PinValue.High)
            {
                samples[state.Bit / 8] |= (byte)(1 << (state.Bit % 8));
            }
        }
    }

    private void Write(uint levels, uint changed)
    {
        for (changed &= _pins.Outputs; changed != 0; changed &= changed - 1)
        {
            int pin = BitOperations.TrailingZeroCount(changed);
            _controller.Write(pin, ((levels >> pin) & 1) != 0);
            _levels = (_levels & ~(1u << pin)) | (levels & (1u << pin));
        }
    }
}
