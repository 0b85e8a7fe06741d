using Linescan.Programs;
using Linescan.RaspberryPi.Kernel;
using Linescan.Simulation.Kernel;
using Linescan.Tests.Simulation.Kernel;
using Linescan.Tests.Simulation.Pio;
using static Linescan.Tests.RaspberryPi.CountingRig;

namespace Linescan.Tests.RaspberryPi.Draining;

/// <summary>Timestamps, triggered runs and real-time priority.</summary>
public class TimingTests
{
    [SkippableTheory]
    [MemberData(nameof(EveryDriverAndDrain), MemberType = typeof(CountingRig))]
    public void Chunks_of_twenty_1_ms_frames_are_stamped_20_ms_apart(string generation, bool native)
    {
        using var rig = new CountingRig(generation, native);
        using var run = rig.Start();

        double[] times = [.. Enumerable.Range(0, 6).Select(_ => run.Read(default).Timestamp.TotalMilliseconds)];

        Assert.All(times.Zip(times[1..]), pair => Assert.Equal(20, pair.Second - pair.First, tolerance: 0.05));
    }

    [SkippableTheory]
    [InlineData("OneShot", false)]
    [InlineData("Cyclic", true)]
    public void A_triggered_run_hands_over_single_frames_however_late(string generation, bool native)
    {
        using var rig = new CountingRig(generation, native);
        using var run = rig.Host.Start(
            Request(frameMilliseconds: 30_000) with
            {
                FramePeriod = TimeSpan.FromMilliseconds(1),
                IsTriggered = true,
            }
        );

        Assert.All([0, 32, 64], first =>
            Assert.Equal(Enumerable.Range(first, 32).Select(word => (uint)word), WordsOf(run.Read(default)))
        );
    }

    [SkippableTheory]
    [MemberData(nameof(BothDrains), MemberType = typeof(CountingRig))]
    public async Task A_trigger_that_never_comes_is_awaited_until_the_read_is_cancelled(bool native)
    {
        using var rig = new CountingRig(native: native);
        using var cancel = new CancellationTokenSource();
        var spinning = new PioProgram([Asm.Jmp(0).Side(2, 2)], [new Setup { SideWidth = 2, Divider = 1000 }.Pack()], 0);
        using var run = rig.Host.Start(Request() with { Pio = spinning, IsTriggered = true });
        var read = Task.Run(() => run.Read(cancel.Token));

        // Without a trigger, a reader gives up at its first look after 2.2 s of silence.
        Assert.True(
            SpinWait.SpinUntil(() => rig.Device.Nanoseconds > 10e9 || read.IsCompleted, TimeSpan.FromMinutes(1))
        );
        await Task.WhenAny(read, Task.Delay(500));
        await cancel.CancelAsync();

        await Assert.ThrowsAsync<OperationCanceledException>(() => read);
        rig.AssertParkedAndFree();
    }

    [Fact]
    public void The_old_driver_is_not_asked_to_wait_for_a_trigger()
    {
        using var rig = new CountingRig("Old");

        Assert.Contains(
            "cannot wait for a trigger",
            Assert.Throws<LinescanException>(() => rig.Host.Start(Request() with { IsTriggered = true })).Message
        );
        rig.AssertParkedAndFree();
    }

    [SkippableTheory]
    [InlineData(true, false)]
    [InlineData(true, true)]
    [InlineData(false, false)]
    public unsafe void The_drain_has_real_time_priority_or_a_notice_says_why_not(bool native, bool virtualTime)
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        const int Fifo = 1;
        int policy = -1;
        using var rig = new CountingRig(native: native, virtualTime: virtualTime);
        rig.Kernel = new TappedKernel(rig.Device, (request, _) =>
        {
            policy =
                request == KernelHeader.SM_XFER_DATA32
                    ? ((delegate* unmanaged<int, int>)Libc.Find("sched_getscheduler"))(0)
                    : policy;
            return request == KernelHeader.SM_XFER_DATA32 ? LinuxError.EIO : 0;
        }) { SleepsInReads = true };
        using var run = rig.Start();
        Assert.Throws<LinescanException>(() => run.Read(default));

        Assert.False(virtualTime && policy == Fifo);
        Assert.Equal(
            !virtualTime && policy != Fifo,
            rig.Host.Notices.Any(notice =>
                notice.Contains(native ? "rtprio" : "no native helper", StringComparison.Ordinal)
            )
        );
    }
}
