using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Solving;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Searching;

/// <summary>Says what keeps an SPI host from a pixel period.</summary>
internal static class SpiSpeed
{
    private const int QuickOutputs = 4;

    public static string WhyNoGrid(Setup setup, long cycles)
    {
        var tick = 2 * setup.LatchBits * Whole.RoundUp(setup.ShortestSpiHalf, setup.Cycle);
        var ticksForSample = (SerialFrame.Clocks / setup.LatchBits) + 1;
        var ticks = Math.Max(ticksForSample, setup.Sensor.FreeClock is null ? 0 : setup.Sensor.Pixel.Count);
        var period = cycles * setup.Cycle;
        if (period >= ticks * tick)
        {
            return "no even divisor of the core clock cuts that period into whole ticks of the shift register.";
        }

        var access = $"{setup.Converter.PartName} {setup.Converter.Data.Delay.Symbol}";
        return $"a pixel may last {Quantity.Picoseconds(period)}, but it takes {ticks} ticks of the shift register, "
            + $"and with the SPI clock that {access} allows each lasts {Quantity.Picoseconds(tick)}.";
    }

    /// <summary>A sentence on the outputs that halve the latch's rate, or nothing if there are none.</summary>
    public static string WhyLatchIsSlow(Setup setup)
    {
        var latched = setup.Rig.Wires.Where(wire => wire.IsLatched).ToList();
        var high = latched.FindAll(wire => OutputOf(wire) >= QuickOutputs);
        if (high.Count == 0)
        {
            return "";
        }

        var free = Enumerable.Range(0, QuickOutputs).Except(latched.Select(OutputOf)).ToList();
        var cure = free.Count >= high.Select(OutputOf).Distinct().Count()
            ? $"Use output {Names.List(free.Select(output => $"{output}"))} instead."
            : "Outputs 0 to 3 are too few for this rig: tie a pin off, or use a PIO host.";
        var names = Names.List(high.Select(wire => $"{wire.Name} on output {OutputOf(wire)}"));
        return $" With {names}, the register is latched every 8 clocks and not every 4, which is twice as slow. {cure}";
    }

    private static int OutputOf(Wire wire) => wire.Gpio - Wire.FirstLatched;
}
