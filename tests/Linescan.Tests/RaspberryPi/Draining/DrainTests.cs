using Linescan.Hosting;
using Linescan.Simulation.Kernel;
using static Linescan.Tests.RaspberryPi.CountingRig;

namespace Linescan.Tests.RaspberryPi.Draining;

/// <summary>The native drain and its managed twin must answer each fault alike.</summary>
public class DrainTests
{
    [SkippableTheory]
    [MemberData(nameof(EveryDriverAndDrain), MemberType = typeof(CountingRig))]
    public void Signals_in_every_other_call_cost_nothing(string generation, bool native)
    {
        using var rig = new CountingRig(generation, native);
        for (int call = 1; call < 1000; call += 2)
        {
            rig.Device.Faults.ErrorsByPosition[call] = LinuxError.EINTR;
        }

        using (var run = rig.Start())
        {
            Assert.Empty(ReadInOrder(run, 10));
        }

        Assert.Equal(Idle, rig.Board.Levels);
    }

    [SkippableTheory]
    [MemberData(nameof(EveryDriverAndDrain), MemberType = typeof(CountingRig))]
    public void A_stall_of_5_ms_within_a_frame_marks_every_chunk_that_it_could_lie_in(string generation, bool native)
    {
        using var rig = new CountingRig(generation, native);
        rig.Device.Faults.LinkOutages[3] = TimeSpan.FromMilliseconds(5);
        using var run = rig.Start();

        // With cyclic DMA the bit is read once for each chunk, and the machine may be four chunks ahead.
        Assert.Equal(generation == "Cyclic" ? [3, 4, 5, 6, 7] : [3], ReadInOrder(run, 12));
        Assert.Equal(generation == "Cyclic" ? 5 : 1, rig.Host.Overruns.StalledChunks);
    }

    [SkippableTheory]
    [MemberData(nameof(EveryDriverAndDrain), MemberType = typeof(CountingRig))]
    public void A_drain_that_is_50_ms_late_delays_only_the_old_driver(string generation, bool native)
    {
        using var rig = new CountingRig(generation, native);
        rig.Device.Faults.ReaderAbsences[3] = TimeSpan.FromMilliseconds(50);
        using var run = rig.Start();

        var chunks = Enumerable.Range(0, 12).Select(_ => run.Read(default)).ToList();

        // The next frame was due 0.99 ms after the chunk's end, and the driver's own pause is about 0.1 ms.
        double delay = generation == "Old" ? 49.1 : 0;
        Assert.DoesNotContain(chunks, chunk => chunk.Stalled);
        Assert.Equal(delay, chunks[3].PossibleDelay.TotalMilliseconds, tolerance: 0.05);
        Assert.Equal(delay, chunks[^1].Drift.TotalMilliseconds, tolerance: 0.05);
        Assert.Equal((TimeSpan.Zero, TimeSpan.Zero), (chunks[2].PossibleDelay, chunks[^1].PossibleDelay));
    }

    [SkippableTheory]
    [MemberData(nameof(BothDrains), MemberType = typeof(CountingRig))]
    public void A_delay_behind_queued_chunks_is_told_of_the_chunk_that_it_hit(bool native)
    {
        using var rig = new CountingRig("OneShot", native);
        rig.Device.Faults.ReaderAbsences[3] = TimeSpan.FromMilliseconds(200);
        using var run = rig.Start();

        var chunks = Enumerable.Range(0, 7).Select(_ => run.Read(default)).ToList();

        // Chunks 3, 4 and 5 were queued when the drain left, and took 60 of the 200 ms.
        Assert.InRange(chunks[6].PossibleDelay.TotalMilliseconds, 139, 141);
    }

    [SkippableTheory]
    [MemberData(nameof(BothDrains), MemberType = typeof(CountingRig))]
    public void An_overflow_of_the_kernels_ring_ends_the_run(bool native)
    {
        using var rig = new CountingRig("Cyclic", native);
        rig.Device.Faults.ReaderAbsences[3] = TimeSpan.FromMilliseconds(200);
        using var run = rig.Start();

        ReadInOrder(run, 3);

        // Three chunks of 20 ms, and the absence.
        Assert.InRange(
            Assert.Throws<RunOverflowException>(() => run.Read(default)).Elapsed.TotalMilliseconds,
            259,
            261
        );
        Assert.Equal(1, rig.Host.Overruns.KernelOverflows);
        rig.AssertParkedAndFree();
    }

    [SkippableTheory]
    [MemberData(nameof(BothDrains), MemberType = typeof(CountingRig))]
    public void On_hardware_time_a_slow_reader_loses_whole_chunks_and_is_told(bool native)
    {
        using var rig = new CountingRig(native: native, virtualTime: false);
        using var run = rig.Start();
        Assert.True(SpinWait.SpinUntil(() => rig.Device.Chunks > 40, TimeSpan.FromMinutes(1)));

        // The ring holds half a second.
        ReadInOrder(run, 25);
        var next = run.Read(default);

        uint[] words = WordsOf(next);
        Assert.True(next.FollowsGap);
        Assert.Equal((words[0] / ChunkWords) - 25, rig.Host.Overruns.DroppedChunks);
        Assert.True(
            words[0] >= 40 * ChunkWords && words[0] % ChunkWords == 0,
            $"The chunk begins with word {words[0]}."
        );
        Assert.Equal(Enumerable.Range(0, ChunkWords).Select(word => words[0] + (uint)word), words);
    }

    [SkippableTheory]
    [MemberData(nameof(BothDrains), MemberType = typeof(CountingRig))]
    public void Reading_allocates_nothing(bool native)
    {
        using var rig = new CountingRig(native: native);
        using var cancel = new CancellationTokenSource();
        using var run = rig.Start();
        run.Read(cancel.Token);

        long AllocatedBy100Chunks()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int chunk = 0; chunk < 100; chunk++)
            {
                run.Read(cancel.Token);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The best of three leaves out the runtime's one-off needs. The bound is less than the smallest object for each
        // chunk.
        Assert.InRange(Enumerable.Range(0, 3).Min(_ => AllocatedBy100Chunks()), 0, 1000);
    }
}
