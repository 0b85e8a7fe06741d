using System.Text;
using Linescan.Cli;
using Linescan.Cli.Interaction;

using var interruption = new Interruption();
var (output, log) = (StandardStream.Output(), StandardStream.Error());
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
Console.SetOut(output.CreateWriter());
Console.SetError(log.CreateWriter());

var keyboard = Console.IsInputRedirected || Console.IsErrorRedirected ? null : Console.In;
var terminal = new Terminal(Console.Out, Console.Error, keyboard, interruption.Cancellation)
{
    RequireOrderlyEnd = interruption.RequireOrderlyEnd,
};

if (interruption.Run(() => Tool.Run(args, terminal)) is not { } status)
{
    // Not through the console: the command may hold its lock, stuck in a write to a pipe that nobody reads.
    Task.Run(() => log.Write("linescan: Cancelled.\n"u8)).Wait(TimeSpan.FromMilliseconds(200));
    return ExitStatus.Failed;
}

return status == ExitStatus.Success && log.HasFailed ? ExitStatus.Failed : status;
