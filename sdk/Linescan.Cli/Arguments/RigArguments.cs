using System.CommandLine;
using System.Text.Json.Nodes;
using Linescan.Cli.Interaction;
using Linescan.Compiler;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Reading;
using Linescan.Compiler.Units;
using Linescan.Imaging;

namespace Linescan.Cli.Arguments;

/// <summary>A command's rig, and the options that override its settings.</summary>
internal sealed class RigArguments
{
    private readonly Option<string?> _mode = new("--mode") { Description = "The sensor's mode; 'linescan list' names them.", HelpName = "NAME" };
    private readonly Option<double?> _rate = CommonOptions.Measure("--rate", "Pixels per second at one analog output.", Dimension.Frequency, allowsMax: true);
    private readonly Option<double?> _exposure = CommonOptions.Measure("--exposure", "How long each line gathers light.", Dimension.Time);

    public RigArguments(Command command, string description = "A rig's file, or the name of a built-in rig.")
    {
        Rig = new Argument<string>("RIG") { Description = description };
        command.Add(Rig);
        command.Add(_mode);
        command.Add(_rate);
        command.Add(_exposure);
        command.Add(Terminal.JsonOption);
    }

    public Argument<string> Rig { get; }

    public static JsonArray ToJson(IEnumerable<Diagnostic> diagnostics) => new(
    [
        .. diagnostics.Select(diagnostic => new JsonObject
        {
            ["id"] = diagnostic.Rule.Id,
            ["severity"] = diagnostic.SeverityName,
            ["message"] = diagnostic.Message,
            ["file"] = diagnostic.File,
            ["line"] = diagnostic.Line,
            ["column"] = diagnostic.Column,
        }),
    ]);

    /// <summary>Logs what a command other than check has to say: the errors alone if there are any, and otherwise what the settings brought about.</summary>
    public static void Report(DiagnosticBag diagnostics, ParseResult arguments, Terminal terminal)
    {
        var shown = diagnostics.Items.Where(item => diagnostics.HasErrors ? item.IsError : item.Rule != Rules.Unconfirmed && item.Rule != Rules.GpioHasDuty).ToList();
        shown.ForEach(terminal.Log.WriteLine);
        if (diagnostics.HasErrors && arguments.GetValue(Terminal.JsonOption))
        {
            terminal.WriteJson(new() { ["diagnostics"] = ToJson(shown) });
        }
    }

    public RigSettings Settings(Rig rig, ParseResult arguments) => Overridden(rig.Settings with { Mode = arguments.GetValue(_mode) ?? rig.Settings.Mode }, arguments);

    public bool SetsExposure(ParseResult arguments) => arguments.GetValue(_exposure) is not null;

    /// <summary>Sets the rate and the exposure that were given, after something else has changed them.</summary>
    public void Override(LineScanner scanner, ParseResult arguments)
    {
        if (scanner.TryChange(settings => Overridden(settings, arguments)) is { } refusal)
        {
            throw new LinescanException(refusal.ReplaceLineEndings(" "));
        }
    }

    public CompiledRig? Compile(ParseResult arguments, Terminal terminal)
    {
        var diagnostics = new DiagnosticBag();
        var named = DefinitionFinder.Find(arguments.GetRequiredValue(Rig), diagnostics, DefinitionKind.Rig);
        var compiled = named?.Catalog.Rig(named.File) is { } rig ? RigCompiler.Compile(rig, Settings(rig, arguments), diagnostics, terminal.Cancellation) : null;
        Overwriting.Forbid(arguments, named?.UsedPaths ?? []);
        named?.Adopt(diagnostics);
        Report(diagnostics, arguments, terminal);
        return compiled;
    }

    private RigSettings Overridden(RigSettings settings, ParseResult arguments) => settings with
    {
        PixelRate = arguments.GetValue(_rate) ?? settings.PixelRate,
        Exposure = arguments.GetValue(_exposure) is { } seconds ? new PerChannel(seconds) : settings.Exposure,
    };
}
