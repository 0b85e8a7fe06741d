using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Timing;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Targets.Spi;

/// <summary>
/// The bus with one rig's wiring: how fast it may run, and how much one transfer holds. Times are in picoseconds.
/// </summary>
internal sealed class SpiBus(SpiTarget host, Setup setup)
{
    /// <summary>While no more outputs than these are used, the register is latched twice as often.</summary>
    public const int QuickOutputs = 4;

    /// <summary>The most that the controller sends without a gap.</summary>
    public const int MostBytes = 65532;

    private const int AllOutputs = 8;
    private const int BitsPerByte = 8;

    // Room for the last sample to come back, and for the half words at both ends.
    private const int SparePixels = 3;

    public SpiTarget Host => host;

    public Setup Setup => setup;

    /// <summary>The SPI clocks in a tick.</summary>
    public int LatchBits { get; } =
        setup.Rig.Wires.Any(wire => wire.IsLatched && OutputOf(wire) >= QuickOutputs) ? AllOutputs : QuickOutputs;

    /// <summary>From an edge of the SPI clock until the host can read the converter's bit.</summary>
    public long AccessTime
    {
        get
        {
            var data = setup.Converter.Data;
            var wayThere = PinTiming.Of(setup.ConverterPins.Wire(data.Launch.Pin), setup.Rig.Host).Latest;
            var wayBack = PinTiming.Of(setup.DataWires[0], setup.Rig.Host).Latest;
            return wayThere + Quantity.ToPicoseconds(data.Delay.Rating.Most + setup.Rig.Host.InputDelay.Most) + wayBack;
        }
    }

    /// <summary>The converter's bit and the latch must each come before the clock's next rising edge.</summary>
    public long ShortestHalfPeriod =>
        Math.Max(AccessTime, Quantity.ToPicoseconds(host.LatchDelay.Most + setup.Rig.Host.InputDelay.Most));

    public static int OutputOf(Wire wire) => wire.Gpio - Wire.FirstLatched;

    public static SpiBus Of(Setup setup) => new((SpiTarget)setup.Rig.Host.Engine, setup);

    public long HalfPeriodOn(PixelGrid grid) => grid.Tick / LatchBits / 2;

    /// <summary>The ticks that a transfer of so many bytes holds besides a readout.</summary>
    public long TicksLeft(PixelGrid grid, int pixels, int bytes = MostBytes) =>
        ((long)bytes * BitsPerByte / LatchBits) - ((pixels + SparePixels) * (long)grid.Ticks);

    /// <summary>Null if a readout and some more ticks fit in one transfer.</summary>
    public Failure? WhyTooLong(PixelGrid grid, int pixels, long moreTicks)
    {
        var excessTicks = moreTicks - TicksLeft(grid, pixels);
        var bytes = MostBytes + Whole.Ceiling(excessTicks * LatchBits, BitsPerByte);
        return excessTicks <= 0
            ? null
            : new Failure(Rules.DoesNotFit, "the length of an SPI transfer", () =>
                $"a line takes {bytes} bytes, but one SPI transfer holds {MostBytes}."
            );
    }
}
