namespace Linescan.RaspberryPi.Kernel;

/// <summary>
/// The system calls behind a PIO device. Linux answers them on a Pi, and the simulator anywhere else.
/// </summary>
internal unsafe interface IPioKernel
{
    /// <summary>The C library's <c>ioctl</c>, or a function like it: a failure returns -1 and sets errno.</summary>
    delegate* unmanaged<int, nuint, void*, int> Ioctl { get; }

    /// <summary>The present time on a clock that never steps back.</summary>
    long Nanoseconds { get; }

    /// <summary>The same on a clock whose pace nothing adjusts, for comparing with the PIO's own.</summary>
    long RawNanoseconds => Nanoseconds;

    /// <summary>Whether time stands still between calls, so that a slow reader can be waited for.</summary>
    bool HasVirtualTime { get; }

    /// <summary>
    /// Both times for the helper in C, given a descriptor. Null stands for CLOCK_MONOTONIC and its raw twin.
    /// </summary>
    delegate* unmanaged<int, long> Clock => null;

    /// <summary>
    /// Whether a read sleeps until its data comes. An emulator computes instead, and at real-time priority would starve
    /// a core.
    /// </summary>
    bool SleepsInReads => false;

    /// <summary>The calling thread, as <see cref="Interrupt"/> wants it named.</summary>
    nuint CurrentThread { get; }

    /// <summary>Returns a descriptor, or an errno negated.</summary>
    int Open(string path);

    void Close(int descriptor);

    /// <summary>
    /// Makes a call that the thread is blocked in fail with EINTR. A call that has yet to begin may miss it.
    /// </summary>
    void Interrupt(int descriptor, nuint thread);

    /// <summary>Calls an action about once a period, even while a read blocks, until the result is disposed.</summary>
    IDisposable Repeat(TimeSpan period, Action action) => new RepeatingThread(period, action);

    /// <summary>
    /// Throws the exception that made a call fail, if there was one: it cannot cross <see cref="Ioctl"/> by itself.
    /// </summary>
    void RethrowCause();
}
