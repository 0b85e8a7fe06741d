using System.Runtime.InteropServices;
using System.Text;
using Linescan.Cli;
using Linescan.Cli.Interaction;

// A signal cancels the command rather than ending the process, so that pins are parked and no temporary file stays behind.
using var cancellation = new CancellationTokenSource();
void Cancel(PosixSignalContext context)
{
    context.Cancel = !cancellation.IsCancellationRequested;
    cancellation.Cancel();
}

using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Cancel);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Cancel);
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
return Tool.Run(args, new Terminal(Console.Out, Console.Error, Console.IsInputRedirected || Console.IsErrorRedirected ? null : Console.In, cancellation.Token));
