using Linescan.Hosting;

namespace Linescan.Cli.Bench;

/// <summary>
/// Switches a lit lamp off and on from another thread, without waiting for it to warm up. It is left off.
/// </summary>
internal sealed class BlinkingLamp : IDisposable
{
    private readonly ManualResetEventSlim _stop = new();
    private readonly Task _work;

    public BlinkingLamp(IAccessoryHost host, TimeSpan eachState) =>
        _work = Task.Factory.StartNew(
            () =>
            {
                for (bool isOn = false; !_stop.Wait(eachState); isOn = !isOn)
                {
                    host.SetLamp(isOn);
                }

                host.SetLamp(isOn: false);
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    public void Dispose()
    {
        using (_stop)
        {
            _stop.Set();
            _work.GetAwaiter().GetResult();
        }
    }
}
