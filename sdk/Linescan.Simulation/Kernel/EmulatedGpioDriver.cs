using System.Device.Gpio;
using Linescan.Programs;
using Linescan.RaspberryPi;
using Linescan.RaspberryPi.Gpio;
using Linescan.Simulation.Parts;

namespace Linescan.Simulation.Kernel;

/// <summary>
/// A board's 28 GPIOs behind System.Device.Gpio, on virtual time. A pin keeps its level when it is closed.
/// As with that library's driver for libgpiod 2, setting the mode drives a pin low unless it was written to since it
/// was opened, and a write turns an input into an output.
/// </summary>
internal sealed class EmulatedGpioDriver(IPins pins, VirtualClock clock) : GpioDriver
{
    private uint _open;
    private uint _outputs;
    private uint _written;
    private long _calls;

    public uint Levels { get; private set; }

    /// <summary>The pins that have been driven low, however briefly.</summary>
    public uint EverLow { get; private set; }

    /// <summary>The reads and writes so far.</summary>
    public long Calls => Volatile.Read(ref _calls);

    /// <summary>Runs before each read and write, with its number from 1. It may spend time or throw.</summary>
    public Action<long>? BeforeCall { get; set; }

    /// <summary>What opening a pin throws, if anything.</summary>
    public Exception? OpenFailure { get; set; }

    protected override int PinCount => 28;

    /// <summary>Opens the host that runs on a board, with this driver in the board's place.</summary>
    public GpioHost OpenHost(GpioPlan plan) =>
        new(new ControllerPort(new GpioController(this), shouldDispose: true, plan, clock), clock, plan);

    protected override void OpenPin(int pinNumber)
    {
        if (OpenFailure is not null || Has(_open, pinNumber))
        {
            throw OpenFailure ?? new IOException("Device or resource busy");
        }

        _open |= 1u << pinNumber;
        _written &= ~(1u << pinNumber);
    }

    protected override void ClosePin(int pinNumber) => _open &= ~(1u << pinNumber);

    protected override void SetPinMode(int pinNumber, PinMode mode)
    {
        _outputs = With(_outputs, pinNumber, mode == PinMode.Output);
        if (mode == PinMode.Output && !Has(_written, pinNumber))
        {
            Drive(pinNumber, high: false);
        }
    }

    protected override PinMode GetPinMode(int pinNumber) => Has(_outputs, pinNumber) ? PinMode.Output : PinMode.Input;

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => mode is PinMode.Input or PinMode.Output;

    protected override PinValue Read(int pinNumber)
    {
        Count();
        return Has(Has(_outputs, pinNumber) ? Levels : pins.Sense(clock.Picoseconds), pinNumber);
    }

    protected override void Write(int pinNumber, PinValue value)
    {
        Count();
        _outputs |= 1u << pinNumber;
        _written |= 1u << pinNumber;
        Drive(pinNumber, value == PinValue.High);
    }

    protected override WaitForEventResult WaitForEvent(
        int pinNumber,
        PinEventTypes eventTypes,
        CancellationToken cancellationToken
    ) => throw NoEvents();

    protected override void AddCallbackForPinValueChangedEvent(
        int pinNumber,
        PinEventTypes eventTypes,
        PinChangeEventHandler callback
    ) => throw NoEvents();

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
        throw NoEvents();

    private static NotSupportedException NoEvents() => new("The emulated GPIOs raise no events: read the pin instead.");

    private static bool Has(uint bits, int pin) => ((bits >> pin) & 1) != 0;

    private static uint With(uint bits, int pin, bool set) => set ? bits | (1u << pin) : bits & ~(1u << pin);

    private void Drive(int pin, bool high)
    {
        EverLow |= high ? 0 : 1u << pin;
        Levels = With(Levels, pin, high);
        pins.Drive(clock.Picoseconds, Levels);
    }

    private void Count()
    {
        _calls++;
        BeforeCall?.Invoke(_calls);
    }
}
