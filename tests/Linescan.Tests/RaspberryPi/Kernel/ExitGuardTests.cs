using System.Diagnostics;
using System.Runtime.CompilerServices;
using Linescan.RaspberryPi;
using Linescan.RaspberryPi.Kernel;
using Linescan.Tests.Support;

namespace Linescan.Tests.RaspberryPi.Kernel;

public class ExitGuardTests
{
    [SkippableTheory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(15)]
    public unsafe void A_signal_parks_the_pins_and_still_ends_the_process(int signal) =>
        AssertParksAndExits(128 + signal, child =>
            ((delegate* unmanaged<int, int, int>)Libc.Find("kill"))(child.Id, signal)
        );

    [SkippableTheory]
    [InlineData("SIGINT", 2)]
    [InlineData("SIGTERM", 15)]
    public unsafe void A_signal_parks_the_gpio_host_and_turns_lamp_and_motor_off(string name, int signal) =>
        AssertParksAndExits(
            0,
            child => ((delegate* unmanaged<int, int, int>)Libc.Find("kill"))(child.Id, signal),
            name
        );

    [SkippableTheory]
    [InlineData("exit", 3)]
    [InlineData("throw", 128 + 6)]
    public void A_process_that_ends_itself_parks_the_pins(string command, int status) =>
        AssertParksAndExits(status, child => child.StandardInput.WriteLine(command));

    [Fact]
    public void A_forgotten_run_is_parked_when_it_is_collected()
    {
        using var rig = new CountingRig();
        StartAndForget(rig);

        GC.Collect();
        GC.WaitForPendingFinalizers();

        rig.AssertParkedAndFree();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void StartAndForget(CountingRig rig) =>
        new PioHost(rig.Device, CountingRig.Plan).Start(CountingRig.Request()).Read(default);

    private static void AssertParksAndExits(int status, Action<Process> end, string? signalForGpioHost = null)
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        string tests = typeof(StartupHook).Assembly.Location;
        using var folder = new TemporaryFolder();
        using var child = Process.Start(
            new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [tests])
            {
                Environment = { ["DOTNET_STARTUP_HOOKS"] = tests, ["SIGNAL_FOR_GPIO_HOST"] = signalForGpioHost },
                WorkingDirectory = folder.Path,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        Assert.Equal("running", child.StandardOutput.ReadLine());

        end(child);

        Assert.Equal(
            signalForGpioHost is null ? $"stopped at {CountingRig.Idle}\n" : "",
            child.StandardOutput.ReadToEnd()
        );
        child.WaitForExit();
        Assert.Equal(status, child.ExitCode);
    }
}
