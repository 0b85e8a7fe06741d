using System.CommandLine;
using System.Text.Json.Nodes;
using Linescan.Cli.Arguments;
using Linescan.Cli.Interaction;
using Linescan.Compiler;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Reading;
using Linescan.Compiler.Reporting;
using Linescan.Compiler.Searching;
using Linescan.Compiler.Timing;

namespace Linescan.Cli.Commands;

internal static class CheckCommand
{
    private static readonly DefinitionKind[] Kinds = [DefinitionKind.Rig, DefinitionKind.Sensor, DefinitionKind.Converter, DefinitionKind.Buffer, DefinitionKind.Host];

    public static Command Create(Terminal terminal)
    {
        var command = new Command("check", "Checks a rig or a part, and shows each limit's margin.");
        var rigArguments = new RigArguments(command, "A definition's file, or the name of a built-in one.");
        command.SetAction(arguments =>
        {
            var diagnostics = new DiagnosticBag();
            var named = DefinitionFinder.Find(arguments.GetRequiredValue(rigArguments.Rig), diagnostics, Kinds);
            (CompiledRig? compiled, RateSearch? rates) = (null, null);
            if (named?.Kind != DefinitionKind.Rig)
            {
                named?.Catalog.Check(named.File, named.Kind);
            }
            else if (named.Catalog.Rig(named.File) is { } rig)
            {
                var settings = rigArguments.Settings(rig, arguments);
                compiled = RigCompiler.Compile(rig, settings, diagnostics, terminal.Cancellation);

                // A rig that fails only on its settings still has a fastest rate.
                rates = (compiled ?? RigCompiler.Compile(rig, new RigSettings { Mode = settings.Mode }, new DiagnosticBag(), terminal.Cancellation))?.Rates;
            }

            named?.Adopt(diagnostics);
            if (arguments.GetValue(Terminal.JsonOption))
            {
                terminal.WriteJson(ToJson(diagnostics, compiled, rates));
            }
            else
            {
                diagnostics.Items.Where(item => item.IsError || !diagnostics.HasErrors || item.Rule.Severity == Severity.Warning && item.Rule != Rules.Unconfirmed).ToList().ForEach(terminal.Log.WriteLine);
                WriteText(terminal, compiled, diagnostics.HasErrors ? null : named);
            }

            return diagnostics.HasErrors ? ExitStatus.Failed : ExitStatus.Success;
        });
        return command;
    }

    private static JsonObject ToJson(DiagnosticBag diagnostics, CompiledRig? compiled, RateSearch? rates) => new()
    {
        ["diagnostics"] = RigArguments.ToJson(diagnostics.Items.OrderByDescending(item => item.Rule.Severity)),
        ["mode"] = compiled?.Program.Mode,
        ["pixelRateHz"] = compiled?.Program.PixelRateHz,
        ["maxPixelRateHz"] = rates?.Fastest?.RateHz,
        ["minPixelRateHz"] = rates?.Slowest?.RateHz,
        ["limitedBy"] = rates?.LimitedBy,
        ["linePeriodNs"] = compiled is null ? null : Math.Round(compiled.Program.LinePeriodSeconds * 1e9, 3),
        ["exposureNs"] = compiled is null ? null : Math.Round(compiled.Program.Channels.Max(channel => channel.ExposureSeconds) * 1e9, 3),
        ["instructions"] = compiled?.Program.Pio.Instructions.Count,
        ["limits"] = new JsonArray([.. (compiled?.LimitRows() ?? []).Select(ToJson)]),
    };

    private static JsonObject ToJson(LimitRow row)
    {
        var hasEnd = Math.Abs(row.Measured?.Margin ?? 0) < LimitBinder.Never / 2;
        return new JsonObject
        {
            ["part"] = row.Part,
            ["symbol"] = row.Limit.Symbol,
            ["description"] = row.Description,
            ["minNs"] = row.Measured?.Min / 1e3,
            ["maxNs"] = row.Measured?.Max / 1e3,
            ["actualNs"] = hasEnd ? row.Measured?.Actual / 1e3 : null,
            ["marginNs"] = hasEnd ? row.Measured?.Margin / 1e3 : null,
            ["note"] = row.Note,
        };
    }

    private static void WriteText(Terminal terminal, CompiledRig? compiled, NamedDefinition? sound)
    {
        if (compiled is null)
        {
            terminal.Output.Write(sound is null ? "" : $"{sound.File.Path}: no faults.\n");
            return;
        }

        terminal.Output.WriteLine(Names.OneLine(compiled.Title));
        terminal.WriteTable(compiled.Summary().Select(row => new[] { "", row.Name, row.Value }));
        terminal.Output.WriteLine("\nLimits at the pins, with the worst buffer delays and edges");
        terminal.WriteTable(compiled.LimitRows()
            .Select(row => row.Cells().Prepend("").ToArray())
            .Prepend(["", "Part", "Symbol", "Min", "Max", "Actual", "Margin"]));
    }
}
