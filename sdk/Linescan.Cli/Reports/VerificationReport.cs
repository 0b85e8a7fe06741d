using System.Globalization;
using System.Text.Json.Nodes;
using Linescan.Cli.Captures;
using Linescan.Cli.Interaction;
using Linescan.Compiler;
using Linescan.Compiler.Units;

namespace Linescan.Cli.Reports;

/// <summary>Shows a verification as a table or as JSON.</summary>
internal static class VerificationReport
{
    public static JsonObject ToJson(Verification result, JsonArray diagnostics) => new()
    {
        ["diagnostics"] = diagnostics,
        ["notes"] = new JsonArray([.. result.Notes.Select(note => JsonValue.Create(note))]),
        ["mode"] = result.Mode.Name,
        ["resolutionNs"] = result.Resolution / 1e3,
        ["pins"] = new JsonObject(result.Pins.Sources.Select(source => KeyValuePair.Create<string, JsonNode?>(source.Pin, source.Channel))),
        ["limits"] = new JsonArray([.. result.Limits.Select(limit => ToJson(result.Mode.PartName, limit))]),
    };

    public static void WriteText(Verification result, Terminal terminal)
    {
        terminal.WriteTable(
        [
            ["Sensor", result.Mode.PartName],
            ["Mode", $"{result.Mode.Name} ({result.ModeSource})"],
            ["Resolution", $"{Quantity.Picoseconds(result.Resolution)} (from {result.ResolutionSource})"],
            ["Pins", string.Join(", ", result.Pins.Sources.Select(source => $"{source.Pin}={source.Channel}"))],
        ]);
        terminal.Output.WriteLine();
        terminal.WriteTable(result.Limits.Select(Row).Prepend(["Symbol", "Min", "Max", "Worst", "Margin", "At", "Cases", "Verdict"]));
        var groups = result.Limits.GroupBy(limit => limit.Outcome).OrderByDescending(group => group.Key);
        terminal.Output.WriteLine();
        terminal.Output.WriteLine(Names.OneLine(string.Join(", ", groups.Select(group =>
            $"{group.Count()} {Words(group.Key)}" + (group.Key > LimitOutcome.Met ? $" ({string.Join(", ", group.Select(limit => limit.Symbol))})" : "")))));
    }

    private static JsonObject ToJson(string part, LimitResult limit)
    {
        bool counts = limit.Worst?.IsCount == true;
        return new()
        {
            ["part"] = part,
            ["symbol"] = limit.Symbol,
            ["description"] = limit.Description,
            ["minNs"] = counts ? null : limit.Min / 1e3,
            ["maxNs"] = counts ? null : limit.Max / 1e3,
            ["actualNs"] = counts ? null : limit.Worst?.Actual / 1e3,
            ["marginNs"] = counts ? null : limit.Worst?.Margin / 1e3,
            ["count"] = counts ? new JsonObject { ["min"] = limit.Min, ["max"] = limit.Max, ["actual"] = limit.Worst!.Actual } : null,
            ["timeNs"] = limit.Time / 1e3,
            ["cases"] = limit.Cases,
            ["verdict"] = Words(limit.Outcome),
            ["missingPins"] = new JsonArray([.. limit.MissingPins.Select(pin => JsonValue.Create(pin))]),
        };
    }

    private static string[] Row(LimitResult limit)
    {
        string Show(long? value) => value is { } known ? limit.Worst?.Show(known) ?? Quantity.Picoseconds(known) : "";

        // Every digit is needed to find the place in a viewer.
        string time = (limit.Time / 1e9m)?.ToString("0.000000' ms'", CultureInfo.InvariantCulture) ?? "";
        string missing = limit.MissingPins.Count == 0 ? "" : $" (without {string.Join(", ", limit.MissingPins)})";
        return [limit.Symbol, Show(limit.Min), Show(limit.Max), Show(limit.Worst?.Actual), Show(limit.Worst?.Margin), time, limit.Cases == 0 ? "" : $"{limit.Cases}", Words(limit.Outcome), limit.Description + missing];
    }

    private static string Words(LimitOutcome outcome) => outcome switch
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
