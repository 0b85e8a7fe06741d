using System.Runtime.InteropServices;
using Linescan.Imaging;

namespace Linescan.Cli.Interaction;

/// <summary>
/// Turns Ctrl-C and its kin into cancellation, so that pins are parked and no temporary file stays behind.
/// A command that does not answer, such as one that waits on a pipe, is ended after a moment.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(500);

    private static readonly PosixSignal[] Signals =
    [
        PosixSignal.SIGINT,
        PosixSignal.SIGTERM,
        PosixSignal.SIGHUP,
        PosixSignal.SIGQUIT,
    ];

    private readonly CancellationTokenSource _cancellation = new();
    private readonly PosixSignalRegistration[] _registrations;
    private volatile bool _needsOrderlyEnd;

    public Interruption() =>
        _registrations = [.. Signals.Select(signal => PosixSignalRegistration.Create(signal, OnSignal))];

    public CancellationToken Cancellation => _cancellation.Token;

    /// <summary>From now on the command is waited for, however long it takes to stop.</summary>
    public void RequireOrderlyEnd() => _needsOrderlyEnd = true;

    /// <summary>Gives the command's status, or null if it was cancelled and had to be left behind.</summary>
    public int? Run(Func<int> command)
    {
        // As much as a main thread has.
        const int StackBytes = 8 << 20;
        int status = ExitStatus.Failed;
        var ended = new TaskCompletionSource();
        var thread = new Thread(Work, StackBytes) { IsBackground = true, Name = "Linescan command" };
        thread.Start();
        Task.WaitAny(ended.Task, Task.Delay(Timeout.Infinite, Cancellation));
        if (thread.Join(Grace) || _needsOrderlyEnd)
        {
            thread.Join();
            return status;
        }

        UnfinishedFiles.DiscardAll();
        return null;

        void Work()
        {
            status = command();
            ended.SetResult();
        }
    }

    // The token's source is left alone: a command that was left behind may still use it.
    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());

    private void OnSignal(PosixSignalContext context)
    {
        // A second signal insists. A terminal that closes hangs up twice, and means it once.
        bool insists = _cancellation.IsCancellationRequested && context.Signal != PosixSignal.SIGHUP;
        context.Cancel = !insists;
        if (insists)
        {
            UnfinishedFiles.DiscardAll();
        }

        _cancellation.Cancel();
    }
}
