using System.CommandLine;
using System.Text;
using Linescan.Cli.Arguments;
using Linescan.Cli.Diagrams;
using Linescan.Cli.Interaction;
using Linescan.Compiler;
using Linescan.Compiler.Waveforms;
using Linescan.Imaging;
using Linescan.Simulation;

namespace Linescan.Cli.Commands;

internal static class TimingCommand
{
    private const int DefaultLines = 2;

    public static Command Create(Terminal terminal)
    {
        var output = CommonOptions.Output("Ends in .vcd for a trace, .svg for a diagram, .html for a report, or .pio for the assembler listing.");
        var lines = CommonOptions.Count("--lines", $"The whole lines that a trace holds; {DefaultLines} by default.");
        var command = new Command("timing", "Writes a rig's waveform, traced from its program as it runs in the emulator.") { output, lines };
        var rigArguments = new RigArguments(command);
        command.SetAction(arguments =>
        {
            string path = arguments.GetRequiredValue(output);
            Action<CompiledRig, TextWriter> write = Path.GetExtension(path).ToUpperInvariant() switch
            {
                ".VCD" => (compiled, text) => WriteTrace(compiled, arguments.GetValue(lines) ?? DefaultLines, text, terminal.Cancellation),
                ".SVG" => (compiled, text) => text.Write(TimingSvg.Render(compiled)),
                ".HTML" => (compiled, text) => text.Write(TimingHtml.Render(compiled)),
                ".PIO" => (compiled, text) => text.Write(compiled.Listing()),
                _ => throw new UsageException($"Cannot write {path}: the name must end in .vcd, .svg, .html or .pio."),
            };
            if (rigArguments.Compile(arguments, terminal) is not { } compiled)
            {
                return ExitStatus.Failed;
            }

            using (var file = OutputFile.Create(path))
            {
                // One line with a long exposure has hundreds of millions of edges, so its end cannot be waited for.
                file.CancelWritesWith(terminal.Cancellation);
                var text = new StreamWriter(file.Stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), 1 << 16);
                write(compiled, text);
                text.Flush();
                file.Commit();
            }

            if (arguments.GetValue(Terminal.JsonOption))
            {
                terminal.WriteJson(new() { ["file"] = path });
            }

            return ExitStatus.Success;
        });
        return command;
    }

    private static void WriteTrace(CompiledRig compiled, int lines, TextWriter text, CancellationToken cancellation)
    {
        var tracing = new Tracing(compiled);
        var vcd = new VcdWriter(text, compiled.Title + ", with typical buffer delays", tracing.Pins, tracing.Levels);
        long start = tracing.RunPreamble(vcd.Write);
        vcd.MoveTo(start + tracing.Run(lines, (time, pin, high) => vcd.Write(start + time, pin, high), cancellation));
    }
}
