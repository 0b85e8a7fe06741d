using Linescan.Tests.Support;
using static Linescan.Tests.Generators.Analyzers.UserCode;

namespace Linescan.Tests.Generators.Analyzers;

public class GpiosAreFreeTests
{
    [Theory]
    [InlineData(21, "sensor.RS")]
    [InlineData(11, "converter.D")]
    public async Task A_rigs_gpio_is_warned_of(int gpio, string wire)
    {
        var said = await Analyze($"new System.Device.Gpio.GpioController().OpenPin({gpio});");
        Assert.Contains(said, diagnostic =>
            diagnostic.Id == "LS5005"
            && diagnostic.Message().Contains($"flatbed.rig.json, which wires it to {wire}.", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task Other_gpios_are_left_alone() =>
        Assert.Empty(
            await Analyze(
                "var gpio = new System.Device.Gpio.GpioController(); gpio.OpenPin(0); gpio.OpenPin((int)number);"
            )
        );

    [Fact]
    public async Task A_broken_rig_owns_nothing()
    {
        const string Code =
            "namespace System.Device.Gpio { class GpioController { void OpenPin(int pin) => OpenPin(21); } }";
        Assert.Empty(await Checked(GeneratorRun.Of(Code, ("broken.rig.json", "{"))).AnalyzeAsync());
    }
}
