using System.CommandLine;
using System.Text.Json.Nodes;

namespace Linescan.Cli.Interaction;

/// <summary>Which of a definition's diagnostics a command shows, and how.</summary>
internal static class DiagnosticLog
{
    // These hold for a rig whatever its settings, so they would be repeated on every run.
    private const string UnconfirmedFacts = "LS4001";
    private const string GpioHasDuty = "LS3009";

    public static JsonArray ToJson(IEnumerable<DefinitionDiagnostic> diagnostics) =>
        new([
            .. diagnostics.Select(diagnostic => new JsonObject
            {
                ["id"] = diagnostic.Id,
                ["severity"] = diagnostic.Severity.ToString().ToLowerInvariant(),
                ["message"] = diagnostic.Message,
                ["file"] = diagnostic.File,
                ["line"] = diagnostic.Line,
                ["column"] = diagnostic.Column,
            }),
        ]);

    /// <summary>
    /// Logs what the check command has to say: everything, except that minor findings give way to errors.
    /// </summary>
    public static void ReportFully(DefinitionCheck check, Terminal terminal) =>
        check
            .Diagnostics.Where(item =>
                !check.HasErrors || (item.Severity != DefinitionSeverity.Info && item.Id != UnconfirmedFacts)
            )
            .ToList()
            .ForEach(terminal.Log.WriteLine);

    /// <summary>
    /// Logs what another command has to say: the errors alone if there are any, and otherwise what the settings brought
    /// about.
    /// </summary>
    public static void Report(DefinitionCheck check, ParseResult arguments, Terminal terminal)
    {
        var shown = check
            .Diagnostics.Where(item =>
                check.HasErrors
                    ? item.Severity == DefinitionSeverity.Error
                    : item.Id is not (UnconfirmedFacts or GpioHasDuty)
            )
            .ToList();
        shown.ForEach(terminal.Log.WriteLine);
        if (check.HasErrors && arguments.GetValue(Terminal.JsonOption))
        {
            terminal.WriteJson(new() { ["diagnostics"] = ToJson(shown) });
        }
    }
}
