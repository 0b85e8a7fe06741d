using System.Globalization;
using System.Text.Json.Nodes;
using Linescan.Captures;
using Linescan.Cli.Interaction;
using Linescan.Compiler;
using Linescan.Compiler.Units;

namespace Linescan.Cli.Reports;

/// <summary>Shows a verification as a table or as JSON.</summary>
internal static class VerificationReport
{
    public static JsonObject ToJson(CaptureVerification result, JsonArray diagnostics) =>
        new()
        {
            ["diagnostics"] = diagnostics,
            ["notes"] = new JsonArray([.. result.Notes.Select(note => JsonValue.Create(note))]),
            ["mode"] = result.Mode,
            ["resolutionNs"] = result.ResolutionNs,
            ["pins"] = new JsonObject(
                result.Pins.Select(source => KeyValuePair.Create<string, JsonNode?>(source.Pin, source.Channel))
            ),
            ["limits"] = new JsonArray([.. result.Limits.Select(limit => ToJson(result.SensorName, limit))]),
        };

    public static void WriteText(CaptureVerification result, Terminal terminal)
    {
        terminal.WriteTable([
            ["Sensor", result.SensorName],
            ["Mode", $"{result.Mode} ({result.ModeSource})"],
            [
                "Resolution",
                $"{Quantity.Picoseconds(ToPicoseconds(result.ResolutionNs))} (from {result.ResolutionSource})",
            ],
            ["Pins", string.Join(", ", result.Pins.Select(source => $"{source.Pin}={source.Channel}"))],
        ]);
        terminal.Output.WriteLine();
        terminal.WriteTable(
            result.Limits.Select(Row).Prepend(["Symbol", "Min", "Max", "Worst", "Margin", "At", "Cases", "Verdict"])
        );
        var groups = result.Limits.GroupBy(limit => limit.Outcome).OrderByDescending(group => group.Key);
        terminal.Output.WriteLine();
        terminal.Output.WriteLine(
            Names.OneLine(
                string.Join(
                    ", ",
                    groups.Select(group =>
                        $"{group.Count()} {Words(group.Key)}"
                        + (
                            group.Key > LimitOutcome.Met
                                ? $" ({string.Join(", ", group.Select(limit => limit.Symbol))})"
                                : ""
                        )
                    )
                )
            )
        );
    }

    private static JsonObject ToJson(string part, CapturedLimit limit) =>
        new()
        {
            ["part"] = part,
            ["symbol"] = limit.Symbol,
            ["description"] = limit.Description,
            ["minNs"] = limit.MinNs,
            ["maxNs"] = limit.MaxNs,
            ["actualNs"] = limit.ActualNs,
            ["marginNs"] = limit.MarginNs,
            ["count"] = limit.Count is { } count
                ? new JsonObject
                {
                    ["min"] = count.Min,
                    ["max"] = count.Max,
                    ["actual"] = count.Actual,
                }
                : null,
            ["timeNs"] = limit.TimeNs,
            ["cases"] = limit.Cases,
            ["verdict"] = Words(limit.Outcome),
            ["missingPins"] = new JsonArray([.. limit.MissingPins.Select(pin => JsonValue.Create(pin))]),
        };

    private static string[] Row(CapturedLimit limit)
    {
        static string Number(long? value) => value?.ToString(CultureInfo.InvariantCulture) ?? "";
        static string Time(double? nanoseconds) =>
            nanoseconds is { } known ? Quantity.Picoseconds(ToPicoseconds(known)) : "";
        string[] figures = limit.Count is { } count
            ? [Number(count.Min), Number(count.Max), Number(count.Actual), Number(count.Margin)]
            : [Time(limit.MinNs), Time(limit.MaxNs), Time(limit.ActualNs), Time(limit.MarginNs)];

        // Every digit is needed to find the place in a viewer.
        string at = limit.TimeNs is { } time
            ? (ToPicoseconds(time) / 1e9m).ToString("0.000000' ms'", CultureInfo.InvariantCulture)
            : "";
        string missing = limit.MissingPins.Count == 0 ? "" : $" (without {string.Join(", ", limit.MissingPins)})";
        return
        [
            limit.Symbol,
            .. figures,
            at,
            limit.Cases == 0 ? "" : Number(limit.Cases),
            Words(limit.Outcome),
            limit.Description + missing,
        ];
    }

    private static long ToPicoseconds(double nanoseconds) => (long)Math.Round(nanoseconds * 1e3);

    private static string Words(LimitOutcome outcome) =>
        outcome switch
        {
            LimitOutcome.Met => "met",
            LimitOutcome.TooClose => "too close to tell",
            LimitOutcome.SoftLimitMissed => "soft limit missed",
            LimitOutcome.Broken => "broken",
            LimitOutcome.NotSeen => "not seen",
            LimitOutcome.PinNotCaptured => "pin not captured",
            _ => "not measurable",
        };
}
