using System.CommandLine;
using System.Text;
using Linescan.Cli.Arguments;
using Linescan.Cli.Interaction;
using Linescan.Imaging;
using Linescan.Simulation;

namespace Linescan.Cli.Commands;

internal static class TimingCommand
{
    private const int DefaultLines = 2;
    private const int BufferCharacters = 1 << 16;

    public static Command Create(Terminal terminal)
    {
        var output = CommonOptions.Output(
            "Ends in .vcd for a trace, .svg for a diagram, .html for a report, or .pio for the assembler listing."
        );
        var lines = CommonOptions.Count("--lines", $"The whole lines that a trace holds; {DefaultLines} by default.");
        var command = new Command(
            "timing",
            "Writes a rig's waveform, traced from its program as it runs in the emulator."
        )
        {
            output,
            lines,
        };
        var rigArguments = new RigArguments(command);
        command.SetAction(arguments =>
        {
            string path = arguments.GetRequiredValue(output);
            Action<CheckedRig, TextWriter> write = Path.GetExtension(path).ToUpperInvariant() switch
            {
                ".VCD" => (rig, text) =>
                    RigTiming.WriteVcd(rig, text, arguments.GetValue(lines) ?? DefaultLines, terminal.Cancellation),
                ".SVG" => (rig, text) => text.Write(RigTiming.ToSvg(rig)),
                ".HTML" => (rig, text) => text.Write(RigTiming.ToHtml(rig)),
                ".PIO" => (rig, text) => text.Write(rig.Listing()),
                _ => throw new UsageException($"Cannot write {path}: the name must end in .vcd, .svg, .html or .pio."),
            };
            if (rigArguments.Load(arguments, terminal) is not { } rig)
            {
                return ExitStatus.Failed;
            }

            using (var file = OutputFile.Create(path))
            {
                file.CancelWritesWith(terminal.Cancellation);
                var text = new StreamWriter(
                    file.Stream,
                    new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
                    BufferCharacters
                );
                write(rig, text);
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
}
