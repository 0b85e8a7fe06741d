using System.Device.Gpio;
using Linescan.Programs;
using Linescan.RaspberryPi.Motion;
using Linescan.Simulation.Kernel;
using Linescan.Tests.Support;

namespace Linescan.Tests.RaspberryPi.Gpio;

/// <summary>An output that rests high must never be low while it is opened.</summary>
public sealed class FirstLevelTests : IDisposable
{
    private readonly EmulatedGpioDriver _driver = new(new Unwired(), new VirtualClock());

    public void Dispose() => _driver.Dispose();

    [Fact]
    public void A_clock_that_rests_high_does_not_glitch()
    {
        // GPIO 4 and 17 are outputs, of which 17 rests high.
        using var host = _driver.OpenHost(new GpioPlan(Outputs: 0x2_0010, Inputs: 0x200, Idle: 0x2_0000));

        Assert.Equal((0x2_0000u, 0x10u), (_driver.Levels, _driver.EverLow));
    }

    [Fact]
    public void An_active_low_lamp_and_motor_stay_off()
    {
        var plain = TestRigs.Compile(TestRigs.Flatbed).Program;
        var motor = new MotorPlan(Step: 12, Direction: 13, Enable: 14, [], null, false, 1, 500, 500, 1000, 1000, 2e-6);
        var program = plain with { Lamp = new LampPlan(3, ActiveLow: true, 0), Motor = motor };

        using var pins = new AccessoryPins(program, new GpioController(_driver), EquippedHost.PauseInRealTime);

        Assert.Equal(((1u << 3) | (1u << 14), (1u << 12) | (1u << 13)), (_driver.Levels, _driver.EverLow));
    }
}
