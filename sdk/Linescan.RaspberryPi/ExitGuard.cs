using System.Collections;
using System.Reflection;
using System.Runtime.InteropServices;

namespace Linescan.RaspberryPi;

/// <summary>Something that drives pins, and that any thread may bring to rest.</summary>
internal interface IHaltable
{
    void Halt();
}

/// <summary>Halts whatever still runs when the process ends. The kernel would stop the clocks, but leave the pins as they happen to be.</summary>
internal static class ExitGuard
{
    private static readonly PosixSignal[] EndingSignals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];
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
                s_signals = Array.ConvertAll(EndingSignals, RegisterLast);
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

    private static void OnSignal(PosixSignalContext context)
    {
        if (!context.Cancel)
        {
            HaltAll();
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

    /// <summary>
    /// Only the last handler knows whether the application cancelled a signal. .NET 8 calls the newest handler last.
    /// .NET 10 calls the oldest last and has no public way to get there, so this moves the entry in the runtime's own list.
    /// If that list is not as expected, the guard errs on the safe side: it halts a run that the application meant to keep.
    /// </summary>
    private static PosixSignalRegistration RegisterLast(PosixSignal signal)
    {
        var registration = PosixSignalRegistration.Create(signal, OnSignal);
        object? token = typeof(PosixSignalRegistration).GetField("_token", BindingFlags.NonPublic | BindingFlags.Instance)?.GetValue(registration);
        object? table = typeof(PosixSignalRegistration).GetField("s_registrations", BindingFlags.NonPublic | BindingFlags.Static)?.GetValue(null);
        if (token is not null && table is IDictionary handlersBySignal)
        {
            lock (table)
            {
                if (handlersBySignal.Values.OfType<IList>().FirstOrDefault(handlers => handlers.Contains(token)) is { } handlers)
                {
                    handlers.Remove(token);
                    handlers.Insert(0, token);
                }
            }
        }

        return registration;
    }
}
