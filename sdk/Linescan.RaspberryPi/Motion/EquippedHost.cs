using System.Diagnostics;
using Linescan.Hosting;

namespace Linescan.RaspberryPi.Motion;

/// <summary>A host together with the pins of its rig's motor and lamp.</summary>
internal sealed class EquippedHost(ILineHost host, AccessoryPins pins) : ILineHost, IAccessoryHost
{
    private static readonly TimeSpan ShortestSleep = TimeSpan.FromMilliseconds(2);

    public ILineHost Clocks => host;

    public bool IsAtHome => pins.IsAtHome;

    public static void PauseInRealTime(TimeSpan time, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        cancellation.WaitHandle.WaitOne(time > ShortestSleep ? time - ShortestSleep : TimeSpan.Zero);
        do
        {
            cancellation.ThrowIfCancellationRequested();
        } while (Stopwatch.GetElapsedTime(start) < time);
    }

    public IHostRun Start(RunRequest request) => host.Start(request);

    public void SetLamp(bool isOn) => pins.SetLamp(isOn);

    public void Drive(bool awayFromHome) => pins.Drive(awayFromHome);

    public void MakeStep() => pins.MakeStep();

    public void Release() => pins.Release();

    public void Pause(TimeSpan time, CancellationToken cancellation) => pins.Pause(time, cancellation);

    public void Dispose()
    {
        using (pins)
        {
            host.Dispose();
        }
    }
}
