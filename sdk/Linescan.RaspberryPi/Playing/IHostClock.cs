namespace Linescan.RaspberryPi.Playing;

/// <summary>The time by which software plays a program.</summary>
internal interface IHostClock
{
    /// <summary>The present time. It never steps back.</summary>
    long Nanoseconds { get; }

    /// <summary>Whether time stands still between calls, so that a slow reader can be waited for.</summary>
    bool HasVirtualTime { get; }

    /// <summary>Returns no earlier than a time.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled during a long wait.</exception>
    void WaitUntil(long nanoseconds, CancellationToken cancellation);
}
