namespace Linescan.RaspberryPi.Kernel;

/// <summary>A real-time signal whose only effect is to make a blocked system call fail with EINTR.</summary>
internal static unsafe class InterruptSignal
{
    // The .NET runtime and the C library take theirs from the low end of the range, and Valgrind and QEMU from the very
    // top.
    private const int Highest = 60;
    private const int Lowest = 40;

    // More than any struct sigaction. The handler comes first in it; the zeros after it mean no mask and no SA_RESTART.
    private const int ActionWords = 64;

    private static readonly Lazy<int> Number = new(Install);

    public static void Send(nuint thread) =>
        ((delegate* unmanaged<nuint, int, int>)Libc.Find("pthread_kill"))(thread, Number.Value);

    private static int Install()
    {
        var sigaction = (delegate* unmanaged<int, nint*, nint*, int>)Libc.Find("sigaction");
        nint* present = stackalloc nint[ActionWords];
        nint* wanted = stackalloc nint[ActionWords];
        new Span<nint>(wanted, ActionWords).Clear();

        // Managed code cannot be a signal handler. This function is safe in one, and does nothing.
        wanted[0] = Libc.Find("getpid");
        for (int signal = Highest; signal >= Lowest; signal--)
        {
            if (sigaction(signal, null, present) == 0 && present[0] == 0 && sigaction(signal, wanted, null) == 0)
            {
                return signal;
            }
        }

        throw new LinescanException(
            $"Signals {Lowest} to {Highest} all have handlers: leave one free, so that a read can be interrupted."
        );
    }
}
