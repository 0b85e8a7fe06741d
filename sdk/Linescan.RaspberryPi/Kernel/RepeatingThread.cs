namespace Linescan.RaspberryPi.Kernel;

/// <summary>
/// Calls an action again and again, with a sleep in between that may be shorter than .NET's own millisecond.
/// </summary>
internal sealed unsafe class RepeatingThread : IDisposable
{
    private readonly Thread _thread;
    private volatile bool _stopping;

    public RepeatingThread(TimeSpan period, Action action)
    {
        _thread = new Thread(() => Run(period, action)) { IsBackground = true, Name = "Linescan watch" };
        _thread.Start();
    }

    public void Dispose()
    {
        _stopping = true;
        _thread.Join();
    }

    private void Run(TimeSpan period, Action action)
    {
        var sleep = (delegate* unmanaged<TimeSpec*, TimeSpec*, int>)Libc.Find("nanosleep");
        var time = TimeSpec.From(period);
        while (!_stopping)
        {
            action();
            sleep(&time, null);
        }
    }
}
