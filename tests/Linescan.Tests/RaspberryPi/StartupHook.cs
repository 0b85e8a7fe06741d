using Linescan.RaspberryPi.Kernel;
using Linescan.Tests.RaspberryPi;

/// <summary>
/// The child process of <see cref="ExitGuardTests"/>: it starts a run, never disposes it, and prints the pins' levels as they change.
/// The runtime wants this name, in no namespace, and calls it in place of a Main that a test project cannot have.
/// </summary>
internal static class StartupHook
{
    public static unsafe void Initialize()
    {
        // A shell that ran the tests in the background leaves SIGINT ignored, and nohup does so with SIGHUP.
        var setHandler = (delegate* unmanaged<int, nint, nint>)Libc.Find("signal");
        setHandler(1, 0);
        setHandler(2, 0);

        var rig = new CountingRig(native: Linescan.RaspberryPi.Draining.NativeDrain.IsAvailable);
        bool running = false;
        rig.Board.OnDrive = levels =>
        {
            if (running != ((levels & CountingRig.Running) != 0))
            {
                running = !running;
                Console.WriteLine(running ? "running" : $"stopped at {levels}");
            }
        };
        rig.Start().Read(default);

        switch (Console.ReadLine())
        {
            case "exit":
                Environment.Exit(3);
                break;
            case "throw":
                new Thread(() => throw new InvalidOperationException("Nobody catches this.")).Start();
                break;
        }

        Thread.Sleep(TimeSpan.FromMinutes(1));
        GC.KeepAlive(rig);
    }
}
