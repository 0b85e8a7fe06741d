using System.Collections.Concurrent;
using Linescan.RaspberryPi.Playing;
using Linescan.Simulation.Kernel;
using Linescan.Tests.Support;

namespace Linescan.Tests.RaspberryPi.Playing;

/// <summary>After each fault a line is right or reported, the pins are parked, and the host works again.</summary>
public class PlayedFaultTests
{
    private const string Slow = "\"exposure\": \"300 ms\"";
    private const int Lines = 12;

    private static readonly ConcurrentDictionary<string, List<SeenLine>> CleanScans = new();

    public static TheoryData<string> Hosts => ["spi", "gpio"];

    [Theory]
    [MemberData(nameof(Hosts))]
    public void A_stalled_consumer_loses_lines_by_number(string host)
    {
        using var rig = new PlayedRig(host, Slow);
        var (clock, resumed) = (rig.Simulator.Clock, false);
        clock.HasVirtualTime = false;

        // The ring holds 8 frames. The player is held in its 13th exposure until the reader is back.
        int exposures = 0;
        clock.Oversleep = (wait, stop) =>
        {
            if (wait > 200_000_000 && Interlocked.Increment(ref exposures) >= 13)
            {
                SpinWait.SpinUntil(() => Volatile.Read(ref resumed) || stop.IsCancellationRequested);
            }

            return 0;
        };
        var lines = rig.Read(Lines, number =>
        {
            Assert.True(SpinWait.SpinUntil(() => Volatile.Read(ref exposures) >= 13, TimeSpan.FromMinutes(2)));
            Volatile.Write(ref resumed, number >= 4);
        });

        Assert.Contains(lines, line => line.Status == LineStatus.Lost);
        AssertRightOrReported(host, lines);
        clock.HasVirtualTime = true;
        rig.AssertParkedAndWorksAgain();
    }

    [Theory]
    [MemberData(nameof(Hosts))]
    public void Collections_change_nothing_and_a_seed_gives_the_same_lines(string host)
    {
        using var rig = new PlayedRig(host, Slow);
        Assert.Equal(
            Clean(host).Take(3),
            rig.Read(3, _ => GC.Collect(2, GCCollectionMode.Forced, blocking: true, compacting: true))
        );
        rig.AssertParked();
    }

    [Theory]
    [InlineData(-LinuxError.EINTR, "Good Good Good Good")]
    [InlineData(-LinuxError.ETIMEDOUT, "Good Lost Late Good")]
    [InlineData(100, "Good Lost Late Good")]
    public void An_interrupted_transfer_is_repeated_and_a_timed_out_or_short_one_is_lost(int result, string statuses)
    {
        using var rig = new PlayedRig("spi", Slow);
        var lines = rig.Read(4, number =>
        {
            if (number == 0)
            {
                rig.Simulator.Spi!.Results[rig.Calls + 1] = result;
            }
        });
        Assert.Equal(statuses, string.Join(' ', lines.Select(line => line.Status)));
        AssertRightOrReported("spi", lines);
        rig.AssertParkedAndWorksAgain();
    }

    [Theory]
    [InlineData(typeof(IOException))]
    [InlineData(typeof(TimeoutException))]
    public void A_gpio_call_that_fails_in_a_readout_loses_that_line(Type failure)
    {
        using var rig = new PlayedRig("gpio", Slow);
        long failing = 0;
        rig.Simulator.Gpio!.BeforeCall = call =>
            _ = call == failing ? throw (Exception)Activator.CreateInstance(failure)! : 0;
        var lines = rig.Read(4, number => failing = number == 0 ? rig.Calls + 10_000 : 0);
        Assert.Equal(
            [LineStatus.Good, LineStatus.Lost, LineStatus.Late, LineStatus.Good],
            lines.Select(line => line.Status)
        );
        AssertRightOrReported("gpio", lines);
        rig.AssertParkedAndWorksAgain();
    }

    [Theory]
    [MemberData(nameof(Hosts))]
    public void A_corrupt_counter_loses_its_line_alone(string host)
    {
        using var rig = new PlayedRig(host, Slow, (index, chunk) =>
            index == 3 ? chunk with { Bytes = (byte[])[(byte)~chunk.Bytes.Span[0], .. chunk.Bytes.Span[1..]] } : chunk
        );
        var lines = rig.Read(4);
        Assert.Equal(LineStatus.Lost, Assert.Single(lines, line => line.Status != LineStatus.Good).Status);
        AssertRightOrReported(host, lines);
        rig.AssertParked();
    }

    [Theory]
    [InlineData("spi", "has gone away")]
    [InlineData("gpio", "stopped answering")]
    public void A_vanished_device_ends_the_scan_and_works_once_it_is_back(string host, string message)
    {
        using var rig = new PlayedRig(host, Slow);
        void SetGone(bool gone)
        {
            rig.Simulator.Spi?.IsRemoved = gone;
            rig.Simulator.Gpio?.BeforeCall = gone ? _ => throw new IOException("No such device") : null;
        }

        Assert.Contains(message, Assert.Throws<LinescanException>(() => rig.Read(2, _ => SetGone(true))).Message);
        SetGone(false);
        Assert.Equal(LineStatus.Good, rig.Read(1)[0].Status);
        rig.AssertParked();
    }

    [Theory]
    [InlineData("spi", LinuxError.EACCES, "usermod -aG spi")]
    [InlineData("spi", LinuxError.EBUSY, "is busy")]
    [InlineData("spi", LinuxError.ENOENT, "dtparam=spi=on")]
    [InlineData("gpio", LinuxError.EACCES, "usermod -aG gpio")]
    [InlineData("gpio", LinuxError.EBUSY, "gpioinfo")]
    public void A_device_that_will_not_open_is_explained(string host, int errno, string cure)
    {
        using var rig = new PlayedRig(host, Slow);
        rig.Simulator.Spi?.OpenError = errno;
        rig.Simulator
            .Gpio
            ?.OpenFailure =
                errno == LinuxError.EACCES
                    ? new UnauthorizedAccessException()
                    : new IOException("Device or resource busy");
        Assert.Contains(cure, Assert.Throws<LinescanException>(() => rig.Read(1)).Message);
        rig.Simulator.Spi?.OpenError = 0;
        rig.Simulator.Gpio?.OpenFailure = null;
        Assert.Equal(LineStatus.Good, rig.Read(1)[0].Status);
    }

    [Theory]
    [MemberData(nameof(Hosts))]
    public void Cancelling_breaks_into_a_long_exposure(string host)
    {
        using var rig = new PlayedRig(host, "\"exposure\": \"60 s\"");
        using var cancellation = new CancellationTokenSource();
        var (real, sleptToTheEnd) = (new SteadyClock(), false);
        rig.Simulator.Clock.Oversleep = (wait, stop) =>
        {
            if (wait > 50_000_000_000)
            {
                cancellation.CancelAfter(20);
                real.WaitUntil(real.Nanoseconds + wait, stop);
                sleptToTheEnd = true;
            }

            return 0;
        };
        Assert.ThrowsAny<OperationCanceledException>(() => rig.Read(1, cancellation: cancellation.Token));
        Assert.False(sleptToTheEnd);
        rig.Simulator.Clock.Oversleep = null;
        rig.AssertParkedAndWorksAgain();
    }

    [Theory]
    [MemberData(nameof(Hosts))]
    public void A_late_line_reports_the_exposure_that_it_really_had(string host)
    {
        using var rig = new PlayedRig(host, Slow);
        var lines = rig.Read(3, number =>
            rig.Simulator.Clock.Oversleep = number == 0 ? (wait, _) => wait > 200_000_000 ? 30_000_000 : 0 : null
        );
        Assert.Equal([LineStatus.Good, LineStatus.Late, LineStatus.Good], lines.Select(line => line.Status));
        Assert.Equal(0.330, lines[1].ExposureSeconds, 0.0001);
        Assert.Equal(1.1, lines[1].Level / Clean(host)[1].Level, 0.02);
    }

    private static List<SeenLine> Clean(string host) => CleanScans.GetOrAdd(host, _ =>
        {
            using var rig = new PlayedRig(host, Slow);
            var lines = rig.Read(Lines);
            Assert.All(lines, line => Assert.Equal(LineStatus.Good, line.Status));
            return lines;
        });

    private static void AssertRightOrReported(string host, List<SeenLine> lines)
    {
        Assert.Equal(LineStatus.Good, lines[^1].Status);
        Assert.All(lines.Zip(Clean(host)).Where(pair => pair.First.Status == LineStatus.Good), pair =>
            Assert.Equal(pair.Second.Level, pair.First.Level, 30.0)
        );
    }
}
