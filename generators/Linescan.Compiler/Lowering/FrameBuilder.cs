using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Solving;
using Linescan.Programs;

namespace Linescan.Compiler.Lowering;

/// <summary>Works out how many pixels to clock, and where each of the sensor's pixels ends up in the stream.</summary>
/// <param name="schedule">The pixel period.</param>
/// <param name="missed">The sensor's pixels that go by before the sampler starts, as with a free-running clock.</param>
/// <param name="start">The sensor's levels before the transfer; for a free-running clock, as the transfer ends.</param>
internal sealed class FrameBuilder(PixelSchedule schedule, int missed, IReadOnlyDictionary<string, bool> start)
{
    /// <summary>Any value would do. This one is unlike a dark, a saturated or a stuck converter's samples.</summary>
    public const uint FirstCounter = 0xA5C3_9617;

    // Where the layout is a guess, this much more is clocked out, so that no charge stays behind.
    private const int SparePixels = 32;

    // DMA moves bursts of eight words.
    private const int BurstWords = 8;

    private readonly int?[] _skipped = new int?[schedule.Problem.Setup.Sensor.PassCount];
    private int? _pixels;

    private Setup Setup => schedule.Problem.Setup;

    private SensorMode Sensor => Setup.Sensor;

    /// <summary>The pixel periods in a readout: enough for the last pixel to leave the converter, and a whole number of words.</summary>
    public int Pixels => _pixels ??= CountPixels();

    public int SeparatorWords => PixelGrid.HeaderWords + BurstWords - (Pixels * Setup.BytesPerPixel / 4 % BurstWords);

    /// <summary>Whether the sampler starts in time for the first pixel that is needed.</summary>
    public bool CatchesFirstPixel => ReadIndex(0, Sensor.Layout.Black > 0 ? Sensor.Layout.Dummy : Sensor.Layout.FirstEffective, 0) >= Setup.Converter.Data.Latency * Setup.Converter.ReadsPerSample;

    public LineFormat Format() => new(
        Sensor.Width, Sensor.Channels, Setup.Converter.Bits, Setup.LightGain < 0, [.. Rows().Select(row => Sensor.SegmentOf(Sensor.Outputs[row.Output], row.Pass))], Setup.Rig.DotsPerInch ?? Sensor.Layout.DotsPerInch);

    public FrameLayout Layout()
    {
        // The first line holds what gathered before the start, and the second its lag. With passes, the first line has no exposure at all.
        // A trigger is too precious to spend on them: only a line that needed none is passed over.
        var warmUp = Setup.Rig.Trigger is not null ? Math.Min(1, Sensor.Passes.Count) : Math.Max(Sensor.Layout.WarmUpLines, Sensor.Passes.Count > 0 ? 3 : 2);
        var bytes = (SeparatorWords * 4) + (Pixels * Setup.BytesPerPixel);
        return new FrameLayout(bytes, PixelGrid.HeaderWords, SeparatorWords - PixelGrid.HeaderWords, FirstCounter, Sensor.PassCount, warmUp, [.. Rows().Select(row => Tap(row.Output, row.Pass))]);
    }

    private IEnumerable<(int Output, int Pass)> Rows() => Enumerable.Range(0, Sensor.Outputs.Count).SelectMany(_ => Enumerable.Range(0, Sensor.PassCount), (output, pass) => (output, pass));

    private int CountPixels()
    {
        var outputs = Sensor.Layout.Pixels + (Sensor.Layout.Confirmed ? 0 : SparePixels);
        var lastRead = Enumerable.Range(0, Sensor.PassCount).Max(pass => ReadIndex(pass, outputs, input: 0));
        var clocked = outputs + Enumerable.Range(0, Sensor.PassCount).Max(Skipped);
        return (int)Whole.RoundUp(Math.Max(clocked, Whole.Ceiling(lastRead, Setup.ReadsPerPixel)), Setup.BytesPerPixel % 2 == 0 ? 2 : 4);
    }

    /// <summary>1 if the transfer has already taken the pin where the first pixel's output edge would.</summary>
    private int Skipped(int pass) => _skipped[pass] ??= CountSkipped(pass);

    private int CountSkipped(int pass)
    {
        var timeline = new Timeline(start);
        TransferProblem.Effective(Sensor.Transfer.Concat(Sensor.Passes.ElementAtOrDefault(pass) ?? []), start).ForEach(step => timeline.AddTransfer(step, default));
        timeline.AddPixels(Sensor.Pixel, [.. Sensor.Pixel.Select(_ => default(Moment))], 0, 2, Stretch.Readout);
        return timeline.Of(Sensor.Charge.Output).First(edge => edge.Stretch == Stretch.Readout).Pixel;
    }

    /// <summary>The place among a readout's reads of the first word of a sample.</summary>
    private long ReadIndex(int pass, int pixel, int input)
    {
        var (converter, grid) = (Setup.Converter, schedule.Grid);

        // A read that the schedule puts past the loop's end happens in the next round, and the first round starts with a stale one.
        var stale = schedule.Problem.Reads.Sum(read => Whole.Floor(schedule.Times[read.Variable] + (read.Offset / grid.Tick), grid.Ticks));
        return stale + ((((long)(pixel + Skipped(pass) - missed) * converter.Inputs.Count) + input + converter.Data.Latency) * converter.ReadsPerSample);
    }

    private SampleTap Tap(int output, int pass)
    {
        var (converter, link, options) = (Setup.Converter, Setup.Links[output], Setup.Rig.ConverterOptions);
        var bus = Setup.DataWires.First(wire => wire.Role == link.Converter);
        var bytesPerRead = Setup.BitsPerRead / 8;
        var first = (PixelGrid.HeaderWords * 4) + (int)(ReadIndex(pass, Sensor.Layout.FirstEffective, converter.Inputs.IndexOf(input => input == link.Input)) * bytesPerRead)
            + ((bus.Gpios.Min() - Setup.DataWires[0].Gpios.Min()) / 8);
        var mirrored = Setup.IsSerial ? !Setup.IsSpi : options.ReversedBits != bus.Gpio > bus.Gpios.Last();
        var (high, low, shift) =
            converter.Data.Frame is { } frame ? (mirrored ? first + 1 : first, mirrored ? first : first + 1, SerialFrame.Clocks - frame.LeadingBits - converter.Bits)
            : converter.ReadsPerSample == 2 ? mirrored ? (first + bytesPerRead, first, 16 - converter.Bits) : (first, first + bytesPerRead, 16 - converter.Bits)
            : (converter.Bits > 8 ? first + 1 : first, first, mirrored ? 16 - converter.Bits : 0);
        var mask = (1 << converter.Bits) - 1;
        var flip = (options.Inverts != bus.Inverts ? mask : 0) ^ (options.TwosComplement ?? converter.TwosComplement ? 1 << (converter.Bits - 1) : 0);
        return new SampleTap(
            pass, high, low, Setup.BytesPerPixel, Sensor.Outputs[output].Reversed, Sensor.Layout.Black + Sensor.Layout.Invalid, Sensor.Layout.Black, new SampleCoding(mirrored, shift, mask, flip));
    }
}
