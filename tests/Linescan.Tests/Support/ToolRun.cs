using System.Text.Json.Nodes;
using Linescan.Cli;
using Linescan.Cli.Interaction;

namespace Linescan.Tests.Support;

/// <summary>The tool, run in this process.</summary>
internal sealed record ToolRun(int Status, string Output, string Log)
{
    public JsonNode Json => JsonNode.Parse(Output)!;

    public string[] LogLines => Log.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public static ToolRun Of(params string[] arguments) => Until(CancellationToken.None, arguments);

    public static ToolRun Until(CancellationToken cancellation, params string[] arguments)
    {
        using StringWriter output = new(),
            log = new();
        int status = Tool.Run(arguments, new Terminal(output, log, null, cancellation));
        return new ToolRun(status, output.ToString(), log.ToString());
    }
}
