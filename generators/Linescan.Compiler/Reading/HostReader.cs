using System.Globalization;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Json;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Reading;

internal static class HostReader
{
    private static readonly string[] GpioNumbers = [.. Enumerable.Range(0, 32).Select(number => number.ToString(CultureInfo.InvariantCulture))];

    public static Host Read(string name, JsonNode file, ReadContext context)
    {
        var root = context.Open(file);
        Section Sourced(string key)
        {
            var section = root[key].Section();
            section.Source();
            return section;
        }

        var (pio, link, inputDelay, output, header) = (Sourced("pio"), Sourced("link"), Sourced("inputDelay"), Sourced("output"), Sourced("header"));
        var input = PinReader.Levels(root["input"], []);
        var clockHz = pio["clock"].Positive(Dimension.Frequency);
        return new Host
        {
            ClockHz = clockHz is >= 1e6 and <= 1e9 ? clockHz : pio["clock"].Reject("The clock must lie between 1 MHz and 1 GHz.", 1e6),
            Instructions = pio["instructions"].Integer(1, 32),
            Machines = pio["machines"].Integer(1, 4),
            LinkRate = link["rate"].Positive(Dimension.DataRate),
            InputDelay = inputDelay.Rating(Dimension.Time),
            OutputVoltage = output["high"].Positive(Dimension.Voltage),
            OutputResistance = output["resistance"].Section().Rating(Dimension.Resistance),
            Input = input,
            Gpios = [.. header["gpios"].Section().Entries().Select(entry => Gpio(entry.NameAsValue, entry.Value.Section()))],
            Info = PartFile.Info(root, name, context),
        };
    }

    private static Gpio Gpio(Value number, Section gpio) =>
        new(Array.IndexOf(GpioNumbers, number.Name(GpioNumbers, "GPIO number")), gpio["pin"].Integer(1, 999), gpio["reserved"].Optional?.Text(), gpio["duty"].Optional?.Text());
}
