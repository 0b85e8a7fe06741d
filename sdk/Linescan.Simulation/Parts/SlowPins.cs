using System.Device.Gpio;

namespace Linescan.Simulation.Parts;

/// <summary>A GPIO controller's view of the motor's and the lamp's pins.</summary>
internal sealed class SlowPins(Mechanics mechanics, Func<long> picoseconds) : GpioDriver
{
    private readonly Dictionary<int, PinMode> _modes = [];

    protected override int PinCount => 28;

    protected override void OpenPin(int pinNumber) => _modes[pinNumber] = PinMode.Input;

    protected override void ClosePin(int pinNumber) => _modes.Remove(pinNumber);

    protected override void SetPinMode(int pinNumber, PinMode mode) => _modes[pinNumber] = mode;

    protected override PinMode GetPinMode(int pinNumber) => _modes[pinNumber];

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

    protected override PinValue Read(int pinNumber) =>
        (((mechanics.Sense(picoseconds()) | mechanics.Slow) >> pinNumber) & 1) != 0;

    protected override void Write(int pinNumber, PinValue value) =>
        mechanics.Write(picoseconds(), pinNumber, value == PinValue.High);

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

    private static NotSupportedException NoEvents() => new("The simulated pins raise no events.");
}
