namespace Linescan.Cli.Live;

/// <summary>Work that has the scanner to itself. It returns what to tell the user.</summary>
internal sealed class Job(string name, Func<Job, string> work) : IProgress<int>, IDisposable
{
    private readonly CancellationTokenSource _cancellation = new();
    private readonly SemaphoreSlim _answer = new(0);
    private string? _request;

    public string Name => name;

    public int Done { get; private set; }

    public int Total { get; set; }

    /// <summary>Whether the work was done, but its result is not to be trusted.</summary>
    public bool HasFault { get; set; }

    /// <summary>What the user must do before the job goes on.</summary>
    public string? Request => Volatile.Read(ref _request);

    public CancellationToken Cancellation => _cancellation.Token;

    public string Run() => work(this);

    public void Report(int value) => Done = value;

    public void Ask(string request)
    {
        Volatile.Write(ref _request, request);
        _answer.Wait(Cancellation);
    }

    public void Continue()
    {
        if (Interlocked.Exchange(ref _request, null) is not null)
        {
            _answer.Release();
        }
    }

    public void Cancel() => _cancellation.Cancel();

    public void Dispose()
    {
        _cancellation.Dispose();
        _answer.Dispose();
    }
}

/// <summary>How the last job ended, or why the live view stopped.</summary>
internal sealed record Notice(string Text, bool IsFault);

/// <summary>The scanner is doing a job.</summary>
internal sealed class BusyException(string job)
    : LinescanException($"The scanner is busy: {job.ToLowerInvariant()}. Wait for that, or cancel it.");
