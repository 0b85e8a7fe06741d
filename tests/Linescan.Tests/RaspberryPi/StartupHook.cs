using System.Runtime.InteropServices;
using Linescan.RaspberryPi.Kernel;
using Linescan.Tests.RaspberryPi;
using Linescan.Tests.RaspberryPi.Kernel;
using Linescan.Tests.RaspberryPi.Playing;
using Linescan.Tests.Support;

/// <summary>
/// The child process of <see cref="ExitGuardTests"/>: it starts a run, never disposes it, and prints the pins' levels
/// as they change.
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
        if (Environment.GetEnvironmentVariable("SIGNAL_FOR_GPIO_HOST") is { } signal)
        {
            AwaitSignalOnGpioHost(Enum.Parse<PosixSignal>(signal));
        }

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

    // The signal is cancelled, so that the pins can be looked at afterwards.
    private static void AwaitSignalOnGpioHost(PosixSignal signal)
    {
        using var handler = PosixSignalRegistration.Create(signal, context => context.Cancel = true);
        var rig = new PlayedRig(
            "gpio",
            "\"lamp\": { \"gpio\": 2 }, \"motor\": { \"step\": 10, \"direction\": 11, \"enable\": 12, "
                + "\"stepsPerLine\": 1, \"startRate\": \"500 Hz\", \"maxRate\": \"500 Hz\", \"acceleration\": 1000, "
                + "\"travel\": 1000 }"
        );
        var (mechanics, pins) = (rig.Simulator.Mechanics, rig.Compiled.Program.Pins);
        rig.Scanner.Lamp!.TurnOn();
        var lines = rig.Scanner.Carriage!.ScanLines(100).GetEnumerator();
        lines.MoveNext();
        Console.WriteLine(mechanics is { LampIsOn: true, MotorHasPower: true } ? "running" : "not running");
        bool stopped = SpinWait.SpinUntil(
            () =>
                mechanics is { LampIsOn: false, MotorHasPower: false }
                && rig.Simulator.Gpio!.Levels == (pins.Idle & pins.Outputs),
            TimeSpan.FromMinutes(1)
        );
        GC.KeepAlive(lines);
        Environment.Exit(stopped ? 0 : 1);
    }
}
