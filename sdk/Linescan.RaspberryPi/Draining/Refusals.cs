namespace Linescan.RaspberryPi.Draining;

/// <summary>What a drain has to do without. The first three mirror native/drain.h.</summary>
[Flags]
internal enum Refusals
{
    None = 0,
    Priority = 1,
    Core = 2,
    Lock = 4,
    NoHelper = 8,
}

internal static class RefusalNotices
{
    private static readonly (Refusals Refusal, string Notice)[] All =
    [
        (
            Refusals.Priority,
            "Real-time priority was refused, so a busy Pi may lose lines: "
                + "run 'echo \"$USER - rtprio 40\" | sudo tee -a /etc/security/limits.d/linescan.conf' and log in "
                + "again."
        ),
        (
            Refusals.Core,
            "The thread that reads samples could not be kept on one core: let the process set its CPU affinity."
        ),
        (
            Refusals.Lock,
            "The sample buffer could not be locked in memory, so swapping may lose lines: "
                + "run 'echo \"$USER - memlock 65536\" | sudo tee -a /etc/security/limits.d/linescan.conf' and log "
                + "in again."
        ),
        (
            Refusals.NoHelper,
            "There is no native helper for this processor, so garbage collection may lose lines: "
                + "run 'sudo apt install gcc' and build again."
        ),
    ];

    public static IReadOnlyList<string> For(Refusals refusals) =>
        [.. All.Where(entry => refusals.HasFlag(entry.Refusal)).Select(entry => entry.Notice)];
}
