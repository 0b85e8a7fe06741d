using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Spectre.Console;

namespace Linescan.Cli.Interaction;

/// <summary>Where a command's results and logs go.</summary>
/// <param name="Output">Results.</param>
/// <param name="Log">Errors, progress and notices.</param>
/// <param name="Keyboard">A person's answers, if one is there.</param>
/// <param name="Cancellation">Set by Ctrl-C.</param>
internal sealed record Terminal(TextWriter Output, TextWriter Log, TextReader? Keyboard, CancellationToken Cancellation)
{
    public static readonly Option<bool> JsonOption = new("--json") { Description = "Print one JSON document." };

    private static readonly JsonSerializerOptions JsonStyle = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>
    /// Says that the command must be left to stop by itself after Ctrl-C, as it has pins to park or the like.
    /// </summary>
    public Action RequireOrderlyEnd { get; init; } = () => { };

    /// <summary>Logs a fault or a notice under the tool's name.</summary>
    public void Report(string message) => Log.WriteLine($"linescan: {message}");

    public void WriteJson(JsonObject document) => Output.WriteLine(document.ToJsonString(JsonStyle));

    /// <summary>Writes the document if --json was given, and otherwise the text.</summary>
    public void WriteResult(ParseResult arguments, JsonObject document, string text) =>
        Output.WriteLine(arguments.GetValue(JsonOption) ? document.ToJsonString(JsonStyle) : text);

    /// <summary>Writes rows with their columns lined up.</summary>
    public void WriteTable(IEnumerable<string[]> rows)
    {
        var all = rows.ToList();
        var widths = Enumerable
            .Range(0, all.Max(row => row.Length))
            .Select(column => all.Max(row => row.ElementAtOrDefault(column)?.Length ?? 0))
            .ToList();
        all.ForEach(row =>
            Output.WriteLine(
                Compiler.Names.OneLine(
                    string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd()
                )
            )
        );
    }

    /// <summary>
    /// Does some work that reports how far it is: under a bar for a person, and in quarters for a log.
    /// </summary>
    public T WithProgress<T>(string what, int total, Func<IProgress<int>, T> work)
    {
        if (Keyboard is null)
        {
            return work(
                new Reporter(done =>
                {
                    if (4L * done / total != 4L * (done - 1) / total)
                    {
                        Log.WriteLine($"{what}: {done} of {total}");
                    }
                })
            );
        }

        var bar = AnsiConsole
            .Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Log) })
            .Progress()
            .Columns(
                new TaskDescriptionColumn(),
                new ProgressBarColumn(),
                new PercentageColumn(),
                new RemainingTimeColumn()
            );
        return bar.Start(context =>
        {
            var task = context.AddTask(what, maxValue: total);
            return work(new Reporter(done => task.Value = done));
        });
    }

    private sealed class Reporter(Action<int> report) : IProgress<int>
    {
        public void Report(int value) => report(value);
    }
}
