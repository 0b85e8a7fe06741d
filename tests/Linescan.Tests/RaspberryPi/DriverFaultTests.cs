using Linescan.Drivers;
using Linescan.Hosting;
using Linescan.Simulation.Kernel;
using Linescan.Tests.Support;

namespace Linescan.Tests.RaspberryPi;

/// <summary>
/// Faults of the device, as the user of a generated driver meets them. DamagedStreamTests has short reads and corrupt
/// words.
/// </summary>
public sealed class DriverFaultTests
{
    private static readonly Lazy<Linescan.Compiler.CompiledRig> Compiled = new(() =>
        TestRigs.Compile(TestRigs.Flatbed)
    );
    private static readonly double LineSeconds = Flatbed.DefaultProgram.LinePeriodSeconds;
    private static readonly int ChunkLines = (int)(0.020 / LineSeconds),
        WarmUp = Flatbed.DefaultProgram.Frame.WarmUpLines;

    private readonly WatchedBench _bench = new(Compiled.Value);
    private EmulatedPioDevice _device;

    public DriverFaultTests() => _device = new EmulatedPioDevice(_bench);

    [Fact]
    public void An_overflow_costs_the_lines_of_its_time_and_the_scan_goes_on()
    {
        _device.Faults.ReaderAbsences[1] = TimeSpan.FromMilliseconds(110);

        var lost = Read(300, LineStatus.Lost);

        // The first chunk arrives. The new run then has to warm up.
        Assert.Equal(Enumerable.Range(ChunkLines - WarmUp, lost.Count), lost);
        Assert.InRange(lost.Count - WarmUp - (0.110 / LineSeconds), -1, 2);
    }

    [Fact]
    public void Overflows_with_no_line_between_them_end_the_scan()
    {
        Enumerable
            .Range(1, 4)
            .ToList()
            .ForEach(nth => _device.Faults.Errors[(PioCall.XferData32, nth)] = LinuxError.EOVERFLOW);

        Assert.Contains("overflowed", Assert.Throws<RunOverflowException>(() => Read(1000, LineStatus.Lost)).Message);
        AssertParkedAndOpensAgain();
    }

    [Fact]
    public void A_stalled_consumer_loses_whole_chunks_by_number()
    {
        _device = new EmulatedPioDevice(_bench) { HasVirtualTime = false };
        using (var scanner = Open())
        {
            var lines = scanner
                .ReadLines()
                .Select(line =>
                {
                    Assert.True(
                        line.Number > 0 || SpinWait.SpinUntil(() => _device.Chunks > 27, TimeSpan.FromMinutes(2))
                    );
                    return Judge(line);
                });
            List<LineStatus> statuses = [];
            statuses.AddRange(
                lines.TakeWhile(status => status == LineStatus.Lost || statuses is not [.., LineStatus.Lost])
            );

            // The ring holds half a second.
            int kept = statuses.IndexOf(LineStatus.Lost);
            Assert.InRange(kept * LineSeconds, 0.49, 0.53);
            Assert.Equal(0, (statuses.Count - kept) % ChunkLines);
        }

        Assert.Equal(Flatbed.DefaultProgram.Pins.Idle, _bench.Levels);
    }

    [Fact]
    public void Signals_and_forced_collections_cost_nothing()
    {
        Enumerable
            .Range(0, 500)
            .ToList()
            .ForEach(call => _device.Faults.ErrorsByPosition[(2 * call) + 1] = LinuxError.EINTR);

        Assert.Empty(Read(80, LineStatus.Lost, () => GC.Collect(1)));
    }

    [Fact]
    public void A_full_fifo_marks_lines_as_late_and_loses_none()
    {
        _device.Faults.LinkOutages[1] = TimeSpan.FromMilliseconds(1);
        using (var scanner = Open())
        {
            var statuses = scanner.ReadLines((6 * ChunkLines) + 5).Select(Judge).ToList();

            Assert.DoesNotContain(LineStatus.Lost, statuses);
            Assert.Equal((ChunkLines - WarmUp, LineStatus.Good), (statuses.IndexOf(LineStatus.Late), statuses[^1]));
        }

        AssertParkedAndOpensAgain();
    }

    [Theory]
    [InlineData(LinuxError.ETIMEDOUT, "timed out")]
    [InlineData(LinuxError.EIO, "stopped answering")]
    public void A_failed_read_is_explained(int errno, string message)
    {
        _device.Faults.Errors[(PioCall.XferData32, 2)] = errno;

        Assert.Contains(message, Assert.Throws<LinescanException>(() => Read(80, LineStatus.Lost)).Message);
        AssertParkedAndOpensAgain();
    }

    [Fact]
    public void A_device_that_vanishes_and_returns_is_parked_by_the_next_open()
    {
        _device.Faults.VanishesAfterChunks = 2;
        Assert.Contains(
            "stopped answering",
            Assert.Throws<LinescanException>(() => Read(200, LineStatus.Lost)).Message
        );

        _device.Faults.VanishesAfterChunks = long.MaxValue;
        Open().Dispose();
        AssertParkedAndOpensAgain();
    }

    [Theory]
    [InlineData(16, "is busy")]
    [InlineData(13, "usermod")]
    public void A_device_that_is_busy_or_forbidden_at_the_start_is_explained(int errno, string message)
    {
        using (var scanner = Open())
        {
            _device.Faults.OpenError = errno;
            Assert.Contains(message, Assert.Throws<LinescanException>(() => scanner.ReadLines(1).ToList()).Message);
        }

        _device.Faults.OpenError = 0;
        AssertParkedAndOpensAgain();
    }

    private static LineStatus Judge(Line line)
    {
        Assert.True(
            line.Status != LineStatus.Good || Likeness.Of(line) > 0.95,
            $"Line {line.Number} does not show its row."
        );
        return line.Status;
    }

    private Flatbed Open() => Flatbed.Open(new MeddlingHost(_device.OpenHost(Flatbed.DefaultProgram.Pins), request =>
            {
                _bench.Prepare(request.FirstLine);
                return request;
            }));

    /// <summary>The numbers of the lines that have a status. All others must be good, and right.</summary>
    private List<int> Read(int count, LineStatus status, Action? betweenLines = null)
    {
        using var scanner = Open();
        List<int> numbers = [];
        foreach (var line in scanner.ReadLines(count))
        {
            betweenLines?.Invoke();
            Assert.Contains(Judge(line), new[] { LineStatus.Good, status });
            numbers.AddRange(line.Status == status ? [(int)line.Number] : []);
        }

        Assert.Equal(Flatbed.DefaultProgram.Pins.Idle, _bench.Levels);
        return numbers;
    }

    private void AssertParkedAndOpensAgain()
    {
        Assert.Equal(Flatbed.DefaultProgram.Pins.Idle, _bench.Levels);
        Assert.Empty(Read(3, LineStatus.Lost));
    }
}
