using System.Runtime.InteropServices;

namespace Linescan.RaspberryPi.Kernel;

/// <summary>Something that drives pins, and that any thread may bring to rest.</summary>
internal interface IHaltable
{
    void Halt();
}

/// <summary>
/// Halts whatever still runs when the process ends. The kernel would stop the clocks, but leave the pins as they happen
/// to be.
/// A signal halts the runs even if the application goes on to cancel it: a handler cannot know what later ones will
/// decide.
/// </summary>
internal static class ExitGuard
{
    private static readonly PosixSignal[] EndingSignals =
    [
        PosixSignal.SIGINT,
        PosixSignal.SIGTERM,
        PosixSignal.SIGHUP,
        PosixSignal.SIGQUIT,
    ];
    private static readonly HashSet<IHaltable> Running = [];
    private static PosixSignalRegistration[] s_signals = [];

    static ExitGuard()
    {
        AppDomain.CurrentDomain.ProcessExit += (_, _) => HaltAll();
        AppDomain.CurrentDomain.UnhandledException += (_, _) => HaltAll();
    }

    public static void Add(IHaltable run)
    {
        lock (Running)
        {
            if (Running.Add(run) && Running.Count == 1)
            {
                s_signals = Array.ConvertAll(EndingSignals, signal =>
                    PosixSignalRegistration.Create(signal, _ => HaltAll())
                );
            }
        }
    }

    public static void Remove(IHaltable run)
    {
        lock (Running)
        {
            if (Running.Remove(run) && Running.Count == 0)
            {
                Array.ForEach(s_signals, registration => registration.Dispose());
            }
        }
    }

    private static void HaltAll()
    {
        IHaltable[] runs;
        lock (Running)
        {
            runs = [.. Running];
        }

        Array.ForEach(runs, run => run.Halt());
    }
}
