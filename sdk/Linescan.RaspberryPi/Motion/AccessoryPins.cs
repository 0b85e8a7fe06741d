using System.Device.Gpio;
using Iot.Device.Uln2003;
using Linescan.Hosting;
using Linescan.Programs;
using Linescan.RaspberryPi.Gpio;
using Linescan.RaspberryPi.Kernel;

namespace Linescan.RaspberryPi.Motion;

/// <summary>A motor's and a lamp's slow pins on a GPIO controller. Whatever ends the process turns both off.</summary>
internal sealed class AccessoryPins : IAccessoryHost, IHaltable, IDisposable
{
    private readonly object _lock = new();
    private readonly GpioController _gpio;
    private readonly MotorPlan? _motor;
    private readonly LampPlan? _lamp;
    private readonly Uln2003? _coils;
    private readonly Action<TimeSpan, CancellationToken> _pause;
    private bool _forward;
    private bool _disposed;

    public AccessoryPins(LineProgram program, GpioController gpio, Action<TimeSpan, CancellationToken> pause)
    {
        (_gpio, _motor, _lamp, _pause) = (gpio, program.Motor, program.Lamp, pause);
        void Output(int? pin, bool high)
        {
            if (pin is { } number)
            {
                OutputPin.Open(gpio, number, high);
            }
        }

        Output(_lamp?.Gpio, _lamp?.ActiveLow == true);
        Output(_motor?.Enable, high: true);
        Output(_motor?.Direction, high: false);
        Output(_motor?.Timing is null ? _motor?.Step : null, high: false);
        if (_motor is { Timing: null, Home: { } home })
        {
            gpio.OpenPin(home, PinMode.Input);
        }

        // The binding opens its pins with no level, which on mapped registers is the one that the last program left.
        foreach (int coil in _motor?.Coils ?? [])
        {
            Output(coil, high: false);
        }

        // The binding would pace the steps by spinning. At its highest speed it leaves that to us.
        _coils = _motor?.Coils is [var a, var b, var c, var d]
            ? new Uln2003(a, b, c, d, gpio, shouldDispose: false) { Mode = StepperMode.HalfStep, RPM = short.MaxValue }
            : null;
        ExitGuard.Add(this);
    }

    public bool IsAtHome => _gpio.Read(_motor!.Home!.Value) == PinValue.Low;

    public void SetLamp(bool isOn) => Write(_lamp?.Gpio, isOn != _lamp?.ActiveLow);

    public void Drive(bool awayFromHome)
    {
        _forward = awayFromHome != _motor!.Reversed;
        Write(_motor.Direction, _forward);
        Write(_motor.Enable, high: false);
    }

    public void MakeStep()
    {
        lock (_lock)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            _coils?.Step(_forward ? 1 : -1);
        }

        if (_motor!.Step is not null)
        {
            Write(_motor.Step, high: true);
            _pause(TimeSpan.FromSeconds(_motor.PulseSeconds), CancellationToken.None);
            Write(_motor.Step, high: false);
        }
    }

    public void Release()
    {
        lock (_lock)
        {
            Write(_motor?.Enable, high: true);
            foreach (int coil in _motor?.Coils ?? [])
            {
                Write(coil, high: false);
            }
        }
    }

    public void Pause(TimeSpan time, CancellationToken cancellation) => _pause(time, cancellation);

    public void Halt()
    {
        SetLamp(isOn: false);
        Release();
    }

    public void Dispose()
    {
        ExitGuard.Remove(this);
        lock (_lock)
        {
            Halt();
            _disposed = true;
            _gpio.Dispose();
        }
    }

    private void Write(int? pin, bool high)
    {
        lock (_lock)
        {
            if (pin is { } number && !_disposed)
            {
                _gpio.Write(number, high);
            }
        }
    }
}
