using System.Runtime.InteropServices;
using Linescan.Programs;
using Linescan.RaspberryPi.Kernel;
using Linescan.Simulation.Kernel;
using Linescan.Tests.Simulation.Kernel;
using Linescan.Tests.Simulation.Pio;
using static Linescan.Tests.RaspberryPi.CountingRig;

namespace Linescan.Tests.RaspberryPi.Pio;

/// <summary>The ways in which a run ends. Each checks the pins before the run is disposed.</summary>
public class PioRunTests
{
    [SkippableTheory]
    [MemberData(nameof(EveryDriverAndDrain), MemberType = typeof(CountingRig))]
    public void Cancelling_parks_the_pins_and_ends_the_run(string generation, bool native)
    {
        using var rig = new CountingRig(generation, native);
        using var run = rig.Start();
        ReadInOrder(run, 1);

        Assert.Throws<OperationCanceledException>(() => run.Read(new CancellationToken(canceled: true)));

        rig.AssertParkedAndFree();
        Assert.Contains("was cancelled", Assert.Throws<LinescanException>(() => run.Read(default)).Message);
    }

    [SkippableTheory]
    [MemberData(nameof(BothDrains), MemberType = typeof(CountingRig))]
    public unsafe void Cancelling_reaches_a_drain_that_sleeps_in_a_real_system_call(bool native)
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        using var rig = new CountingRig(native: native);
        using var cancel = new CancellationTokenSource();
        int errno = 0;
        rig.Kernel = new TappedKernel(rig.Device, (request, _) =>
        {
            if (request != KernelHeader.SM_XFER_DATA32)
            {
                return 0;
            }

            cancel.Cancel();
            ((delegate* unmanaged<int>)Libc.Find("pause"))();
            return errno = Marshal.GetLastSystemError();
        });
        using var run = rig.Start();

        Assert.Throws<OperationCanceledException>(() => run.Read(cancel.Token));

        Assert.Equal(LinuxError.EINTR, errno);
        rig.AssertParkedAndFree();
    }

    [Theory]
    [InlineData("Old")]
    [InlineData("OneShot")]
    [InlineData("Cyclic")]
    public void Whichever_call_of_the_start_fails_the_pins_are_parked_and_the_next_start_works(string generation)
    {
        var request = Request() with { Preamble = [0b1100, 0b1000] };
        int failures = 0;
        for (bool clocksStarted = false; !clocksStarted; failures++)
        {
            using var rig = new CountingRig(generation);
            var host = rig.Host;
            rig.Device.Faults.ErrorsByPosition[rig.Device.Calls + 1 + failures] = LinuxError.EIO;

            var error = Assert.Throws<LinescanException>(() =>
            {
                using var run = host.Start(request);
                clocksStarted = true;
                run.Read(default);
            });

            Assert.Contains("stopped answering", error.Message);
            rig.AssertParkedAndFree();
            using var next = host.Start(request);
            ReadInOrder(next, 1);
        }

        Assert.InRange(failures, 30, 100);
    }

    [SkippableTheory]
    [MemberData(nameof(EveryDriverAndDrain), MemberType = typeof(CountingRig))]
    public void A_failed_read_parks_the_pins_unasked_and_the_chunks_before_it_still_arrive(
        string generation,
        bool native
    )
    {
        using var rig = new CountingRig(generation, native);

        // Without cyclic DMA, one transfer retires a stale request and one or more try to queue.
        rig.Device.Faults.Errors[
            (
                PioCall.XferData32,
                generation == "OneShot" ? 10
                : generation == "Old" ? 5
                : 3
            )
        ] = LinuxError.ETIMEDOUT;
        using var run = rig.Start();

        Assert.True(
            SpinWait.SpinUntil(() => rig.Device.Chunks == 2 && rig.Board.Levels == Idle, TimeSpan.FromMinutes(1))
        );

        ReadInOrder(run, 2);
        Assert.Contains("timed out", Assert.Throws<LinescanException>(() => run.Read(default)).Message);
        rig.AssertParkedAndFree();
    }

    [SkippableTheory]
    [MemberData(nameof(BothDrains), MemberType = typeof(CountingRig))]
    public void A_device_that_vanishes_is_reported(bool native)
    {
        using var rig = new CountingRig(native: native);
        rig.Device.Faults.VanishesAfterChunks = 2;
        using var run = rig.Start();

        Assert.Contains("stopped answering", Assert.Throws<LinescanException>(() => ReadInOrder(run, 3)).Message);
    }

    [SkippableTheory]
    [MemberData(nameof(BothDrains), MemberType = typeof(CountingRig))]
    public void A_program_that_falls_silent_is_stopped(bool native)
    {
        using var rig = new CountingRig(native: native);
        using var run = rig.Host.Start(
            Request() with
            {
                Pio = new PioProgram([Asm.Jmp(0).Side(2, 2)], [new Setup { SideWidth = 2 }.Pack()], 0),
            }
        );

        Assert.Contains("delivered nothing", Assert.Throws<LinescanException>(() => run.Read(default)).Message);
        rig.AssertParkedAndFree();
    }

    [SkippableTheory]
    [MemberData(nameof(BothDrains), MemberType = typeof(CountingRig))]
    public void An_exception_from_the_simulated_board_reaches_the_reader(bool native)
    {
        using var rig = new CountingRig(native: native);
        rig.Board.OnDrive = _ => _ = rig.Board.Edges.Count == 2000 ? throw new FormatException("from the board") : 0u;
        using var run = rig.Start();

        Assert.Equal("from the board", Assert.Throws<FormatException>(() => ReadInOrder(run, 3)).Message);
        rig.AssertParkedAndFree();
    }
}
