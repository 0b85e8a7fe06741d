using Linescan.Hosting;
using Linescan.Programs;

namespace Linescan;

/// <summary>
/// A rig's lamp. It goes out by itself when a scan fails, the driver is disposed, or the process ends.
/// </summary>
public sealed class Lamp
{
    private readonly IAccessoryHost _host;
    private readonly LampPlan _plan;

    internal Lamp(IAccessoryHost host, LampPlan plan) => (_host, _plan) = (host, plan);

    /// <summary>Lights it, and waits until it is steady.</summary>
    public void TurnOn(CancellationToken cancellation = default)
    {
        _host.SetLamp(isOn: true);
        try
        {
            _host.Pause(TimeSpan.FromSeconds(_plan.WarmUpSeconds), cancellation);
        }
        catch (OperationCanceledException)
        {
            TurnOff();
            throw;
        }
    }

    /// <summary>Puts it out.</summary>
    public void TurnOff() => _host.SetLamp(isOn: false);
}
