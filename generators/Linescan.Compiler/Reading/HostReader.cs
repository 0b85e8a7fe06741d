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

        Section? Optional(string key) => root[key].Node is null ? null : Sourced(key);
        var (spi, bitBang) = (Optional("spi"), Optional("bitBang"));
        var pio = spi is null && bitBang is null ? Sourced("pio") : Optional("pio");
        if (new[] { pio, spi, bitBang }.Count(section => section is not null) > 1)
        {
            root[spi is null ? "bitBang" : "spi"].Report(Diagnostics.Rules.Inconsistent, "A host has one of \"pio\", \"spi\" and \"bitBang\". Set the others to null.");
        }

        var (link, inputDelay, output, header) = (Sourced("link"), Sourced("inputDelay"), Sourced("output"), Sourced("header"));
        var input = PinReader.Levels(root["input"], []);
        var clock = (spi ?? bitBang ?? pio!)["clock"];
        var clockHz = clock.Positive(Dimension.Frequency);
        return new Host
        {
            Kind = spi is not null ? HostKind.Spi : bitBang is not null ? HostKind.BitBang : HostKind.Pio,
            Spi = spi is null ? null
                : new SpiBus(spi["clockGpio"].Integer(0, 23), spi["dataInGpio"].Integer(0, 23), spi["latchDelay"].Section().Rating(Dimension.Time), Math.Min(1, spi["gap"].Positive(Dimension.Time))),
            ClockHz = clockHz is >= 1e6 and <= 1e9 ? clockHz : clock.Reject("The clock must lie between 1 MHz and 1 GHz.", 1e6),
            Instructions = pio?["instructions"].Integer(1, 32) ?? 0,
            Machines = pio?["machines"].Integer(1, 4) ?? 0,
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
