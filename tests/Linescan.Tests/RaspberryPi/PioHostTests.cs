using Linescan.Hosting;
using Linescan.Programs;
using Linescan.RaspberryPi;
using Linescan.Simulation.Kernel;
using Linescan.Tests.Simulation.Kernel;
using Linescan.Tests.Simulation.Pio;
using Linescan.Tests.Support;
using static Linescan.Tests.RaspberryPi.CountingRig;

namespace Linescan.Tests.RaspberryPi;

public class PioHostTests
{
    [SkippableTheory]
    [MemberData(nameof(EveryDriverAndDrain), MemberType = typeof(CountingRig))]
    public void Run_after_run_delivers_every_word_on_time_and_leaves_the_block_free(string generation, bool native)
    {
        using var rig = new CountingRig(generation, native);
        for (int round = 0; round < 2; round++)
        {
            rig.Board.Edges.Clear();
            using (var run = rig.Start())
            {
                Assert.Empty(ReadInOrder(run, 10));
            }

            // Each frame has 32 clock pulses, and 1 ms is 200,000 cycles.
            long[] frames =
            [
                .. rig.Board.Edges.Where(edge => (edge.Levels & 1) != 0).Chunk(32).Select(pulses => pulses[0].Cycle),
            ];
            Assert.Equal(Enumerable.Range(0, 200).Select(frame => frames[0] + (frame * 200_000L)), frames[..200]);
            rig.AssertParkedAndFree();
        }
    }

    [Fact]
    public void Opening_drives_the_idle_levels_and_nothing_else()
    {
        using var rig = new CountingRig();

        Assert.False(rig.Host.UsesNativeHelper);
        Assert.All(rig.Board.Edges, edge => Assert.Equal(0u, edge.Levels & ~Idle));
        rig.AssertParkedAndFree();
    }

    [Fact]
    public void A_run_starts_from_its_preambles_last_levels_and_takes_its_idle_ones_only_at_its_end()
    {
        using var rig = new CountingRig();
        var host = rig.Host;
        rig.Board.Edges.Clear();

        host.Start(Request() with { Pins = Plan with { Idle = 0b1000 }, Preamble = [0b0101, 0b0100, 0b1100] })
            .Dispose();

        var edges = rig.Board.Edges;
        Assert.Equal([0b0101, 0b0100, 0b1100, 0b1110], edges[..4].Select(edge => (int)edge.Levels));
        Assert.All(Enumerable.Range(0, 3), step =>
            Assert.InRange(edges[step + 1].Cycle - edges[step].Cycle, 200, long.MaxValue)
        );
        Assert.Equal(0b1000u, rig.Board.Levels);
    }

    [SkippableTheory]
    [MemberData(nameof(BothDrains), MemberType = typeof(CountingRig))]
    public void Virtual_time_after_a_run_depends_only_on_what_was_read(bool native)
    {
        long CycleAfterRun()
        {
            using var rig = new CountingRig(native: native);
            using (var run = rig.Start())
            {
                ReadInOrder(run, 5);
            }

            return rig.Device.Cycle;
        }

        Assert.Single(Enumerable.Range(0, 10).Select(_ => CycleAfterRun()).Distinct());
    }

    [Theory]
    [InlineData("OneShot")]
    [InlineData("Cyclic")]
    public void Frames_may_be_a_minute_apart(string generation)
    {
        using var rig = new CountingRig(generation);
        using var run = rig.Host.Start(Request(frameMilliseconds: 60_000));

        Assert.Equal([0u, 32u], new[] { WordsOf(run.Read(default))[0], WordsOf(run.Read(default))[0] });
        Assert.InRange(rig.Device.Cycle / 200e6, 60, 60.01);
    }

    [Fact]
    public void The_old_driver_is_not_asked_to_wait_longer_than_it_can()
    {
        using var rig = new CountingRig("Old");

        var error = Assert.Throws<LinescanException>(() => rig.Host.Start(Request(frameMilliseconds: 1500)));

        Assert.Contains("a line takes 1.5 s", error.Message);
        rig.AssertParkedAndFree();
    }

    [Fact]
    public void The_outputs_get_their_drive_strength_whatever_the_last_program_left()
    {
        const uint SetDriveStrength = 0x4004_6639,
            TwoMilliamps = 0;
        using var rig = new CountingRig();
        using (var other = new RawFile(rig.Device))
        {
            other.Call(SetDriveStrength, 1 | (TwoMilliamps << 16));
        }

        rig.Start().Dispose();

        // GPIO 4 is an input, and GPIO 5 is not the rig's.
        Assert.Equal([8, 8, 8, 8, 4, 4], rig.Device.DriveMilliamps.Take(6));
    }

    [SkippableTheory]
    [MemberData(nameof(EveryDriverAndDrain), MemberType = typeof(CountingRig))]
    public void A_request_that_the_last_program_left_standing_adds_no_words(string generation, bool native)
    {
        using var rig = new CountingRig(generation, native);
        using (var other = new RawFile(rig.Device))
        {
            other.LeaveRequestStanding();
        }

        using var run = rig.Start();

        Assert.Empty(ReadInOrder(run, 2));
    }

    [Fact]
    public void A_driver_with_16_bit_buffer_sizes_gets_whole_frames_that_fit()
    {
        using var rig = new CountingRig("Old");
        rig.Device.Faults.Errors[(PioCall.ConfigXfer32, 1)] = LinuxError.EOPNOTSUPP;
        using var run = rig.Host.Start(Request(frameMilliseconds: 0.02));

        // 511 frames of 128 bytes are the most that fit in 65,535.
        Assert.Equal(Enumerable.Range(0, 511 * 32).Select(word => (uint)word), WordsOf(run.Read(default)));
    }

    [Theory]
    [InlineData(LinuxError.ENOENT, "Raspberry Pi 5")]
    [InlineData(LinuxError.EACCES, "usermod -aG gpio")]
    [InlineData(LinuxError.EBUSY, "stop the other program")]
    public void A_device_that_will_not_open_is_explained(int errno, string remedy)
    {
        var device = new EmulatedPioDevice(new RecordingBoard()) { Faults = { OpenError = errno } };

        Assert.Contains(remedy, Assert.Throws<LinescanException>(() => device.OpenHost(Plan)).Message);
    }

    [SkippableFact]
    public void The_real_system_calls_tell_a_missing_device_from_a_file_that_is_no_device()
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        using var folder = new TemporaryFolder();

        Assert.StartsWith(
            "There is no",
            Assert.Throws<LinescanException>(() => PioHost.Open(Plan, folder.PathOf("absent"))).Message
        );
        Assert.Contains(
            "is not a PIO device",
            Assert.Throws<LinescanException>(() => PioHost.Open(Plan, folder.Write("plain", ""))).Message
        );
    }

    [Fact]
    public void Too_few_free_machines_are_explained_and_none_is_kept()
    {
        using var rig = new CountingRig();
        var request = Request();
        using (var other = new RawFile(rig.Device))
        {
            other.Call(KernelHeader.SM_CLAIM, 0b1011);
            var twoMachines = request with
            {
                Pio = request.Pio with { Machines = [request.Pio.Machines[0], request.Pio.Machines[0]] },
            };

            Assert.Contains(
                "needs 2 of the state machines",
                Assert.Throws<LinescanException>(() => rig.Host.Start(twoMachines)).Message
            );
        }

        rig.AssertParkedAndFree();
    }

    [Fact]
    public void Misuse_is_refused()
    {
        using var rig = new CountingRig();
        RunRequest[] bad =
        [
            Request() with
            {
                FrameBytes = 100,
            },
            Request() with
            {
                FramePeriod = TimeSpan.Zero,
            },
            Request() with
            {
                Pins = Plan with { Outputs = 0b0111 },
            },
            Request() with
            {
                Pio = Request().Pio with { Instructions = new ushort[33] },
            },
            Request() with
            {
                Pio = Request().Pio with { Machines = [] },
            },
        ];
        Assert.All(bad, request => Assert.Throws<ArgumentException>(() => rig.Host.Start(request)));
        Assert.Throws<ArgumentException>(() => rig.Device.OpenHost(new GpioPlan(1 << 28, 0, 0)));

        var run = rig.Start();
        Assert.Throws<InvalidOperationException>(rig.Start);

        rig.Host.Dispose();
        rig.AssertParkedAndFree();
        Assert.Throws<ObjectDisposedException>(() => run.Read(default));
        Assert.Throws<ObjectDisposedException>(rig.Start);
    }
}
