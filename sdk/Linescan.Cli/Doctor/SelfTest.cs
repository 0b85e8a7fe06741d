using Linescan.Compiler;
using Linescan.Compiler.Units;
using Linescan.Programs;
using Linescan.RaspberryPi;
using Linescan.RaspberryPi.Doctor;
using Linescan.RaspberryPi.Pio;

namespace Linescan.Cli.Doctor;

/// <summary>The checks that drive pins.</summary>
internal static class SelfTest
{
    public static string Warning(LineProgram program) => program.Spi is null
        ? $"The self-test drives GPIO {string.Join(", ", Bits.Of(program.Pins.Outputs))}, and stops in mid-line. Unplug the sensor, and anything else on those pins."
        : "The self-test drives SPI0 (GPIO 8, 10 and 11). Unplug the converter, and join header pins 19 (MOSI) and 21 (MISO) with a jumper.";

    public static List<Check> Run(Computer computer, CompiledRig compiled, CancellationToken cancellation)
    {
        List<Check> checks = [];
        try
        {
            if (compiled.Program.Spi is { } spi)
            {
                checks.AddRange(OverSpi(computer, spi, cancellation));
                return checks;
            }

            using var host = new PioHost(computer.Kernel(), compiled.Program.Pins);
            var (pins, soundClocks) = PinTest.Run(host, compiled, cancellation);
            checks.AddRange(pins);
            if (soundClocks != 0)
            {
                checks.Add(RoundTripTest.Run(host, compiled, soundClocks, cancellation));
            }

            checks.Add(LinkTest.Run(host, compiled, cancellation));
            checks.Add(BurstTest.Run(host, compiled, cancellation));
            checks.AddRange(LineTest.Run(host, compiled.Program, cancellation));
            checks.AddRange(host.Refused.Select(notice => new Check("real time", Health.Warning, notice)));
        }
        catch (LinescanException failure)
        {
            // The report is worth most when something fails.
            cancellation.ThrowIfCancellationRequested();
            checks.Add(new Check("self-test", Health.Fault, failure.Message));
        }

        return checks;
    }

    private static Check[] OverSpi(Computer computer, SpiProgram spi, CancellationToken cancellation)
    {
        var (bytes, wrong, rate) = SpiLoopback.Run(computer.Kernel(), spi, cancellation);

        // The time of the call itself is in the figure, so it reads low. Nine clocks a byte, as without DMA, give 89%.
        return
        [
            Check.That(wrong == 0, "loopback", $"{wrong} of {bytes} bytes came back changed", "join header pins 19 and 21 with a short jumper, and unplug all else from pin 21"),
            Check.That(
                rate / spi.SpeedHz is > 0.9 and < 1.02,
                "link",
                $"{Quantity.Hertz(rate)} over a whole transfer; the rig needs {Quantity.Hertz(spi.SpeedHz)}",
                "run 'vcgencmd measure_clock core' to see whether the core clock is as config.txt sets it",
                rate > spi.SpeedHz ? Health.Fault : Health.Warning),
        ];
    }
}
