using System.CommandLine;
using System.Text.Json.Nodes;
using Linescan.Imaging;

namespace Linescan.Cli.Interaction;

/// <summary>
/// How a command that wrote lines ended: what it tells a person, what it tells a program, and its status.
/// </summary>
internal sealed record Outcome(
    string Summary,
    JsonObject Json,
    IReadOnlyList<long> LostLines,
    IReadOnlyList<long> LateLines
)
{
    private const int MostNumbersShown = 10;

    public List<string> Faults { get; } = [];

    public Overexposure Overexposure { get; init; } = Overexposure.None;

    public static Outcome Of(ScanReport report, string path, string remark = "") =>
        new(
            $"{path}: {report.Image.Width} x {report.Image.Height}, {(report.Image.Channels == 1 ? "gray" : "colour")}{remark}",
            new()
            {
                ["file"] = path,
                ["width"] = report.Image.Width,
                ["height"] = report.Image.Height,
                ["channels"] = report.Image.Channels,
            },
            report.LostLines,
            report.LateLines
        )
        {
            Overexposure = report.Overexposure,
        };

    public int Tell(ParseResult arguments, Terminal terminal)
    {
        List<string> faults =
        [
            .. Faults,
            .. LostLines.Count == 0
                ? Array.Empty<string>()
                : [$"{LostLines.Count} lines were lost; they keep their place, without light: {Numbers(LostLines)}."],
        ];
        faults.ForEach(terminal.Report);
        if (LateLines.Count > 0)
        {
            terminal.Report($"{LateLines.Count} lines were held up, and may be too bright: {Numbers(LateLines)}.");
        }

        if (Overexposure.Warning is { } warning)
        {
            terminal.Report(warning);
        }

        (Json["clippedSamples"], Json["doubtfulSamples"]) = (Overexposure.Clipped, Overexposure.Doubtful);
        (Json["lostLines"], Json["lateLines"]) = (ToJson(LostLines), ToJson(LateLines));
        terminal.WriteResult(arguments, Json, Summary);
        return faults.Count == 0 && !Overexposure.SpoilsPicture ? ExitStatus.Success : ExitStatus.Failed;
    }

    private static JsonArray ToJson(IReadOnlyList<long> lines) =>
        new([.. lines.Select(line => JsonValue.Create(line))]);

    private static string Numbers(IReadOnlyList<long> lines) =>
        string.Join(", ", lines.Take(MostNumbersShown)) + (lines.Count > MostNumbersShown ? ", ..." : "");
}
