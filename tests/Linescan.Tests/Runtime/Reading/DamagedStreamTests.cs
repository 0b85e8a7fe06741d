using Linescan.Drivers;
using Linescan.Hosting;
using Linescan.Simulation;
using Linescan.Tests.Support;

namespace Linescan.Tests.Runtime.Reading;

/// <summary>Whatever happens to the stream, each line is right or is reported as lost under its own number.</summary>
public class DamagedStreamTests
{
    private const int Lines = 90;
    private const int WarmUp = 2;

    private static readonly int FrameBytes = Flatbed.DefaultProgram.Frame.Bytes;
    private static readonly Lazy<List<(LineStatus Status, ushort[] Codes)>> Sound = new(() =>
        Read((_, chunk) => chunk)
    );

    [Theory]
    [InlineData(5000, 1, 0)]
    [InlineData(5000, 4, 0)]
    [InlineData(5000, 0, 12)]
    [InlineData(40, 4, 4)]
    public void Bytes_lost_added_or_changed_cost_the_one_line(int offset, int removed, int added)
    {
        int at = ((10 + WarmUp) * FrameBytes) + offset;
        AssertLost(
            [10],
            Read(
                (number, chunk) =>
                    number > 0
                        ? chunk
                        : chunk with
                        {
                            Bytes = (byte[])
                                [.. chunk.Bytes.Span[..at], .. new byte[added], .. chunk.Bytes.Span[(at + removed)..]],
                        }
            )
        );
    }

    [Fact]
    public void A_dropped_chunk_costs_its_own_lines()
    {
        int perChunk = 0;
        var lines = Read(
            (number, chunk) =>
            {
                perChunk = chunk.Bytes.Length / FrameBytes;
                return number == 1 ? chunk with { Bytes = default } : chunk with { FollowsGap = number == 2 };
            }
        );
        AssertLost([.. Enumerable.Range(perChunk - WarmUp, perChunk)], lines);
    }

    [Fact]
    public void Stale_words_before_the_first_frame_cost_nothing() =>
        AssertLost(
            [],
            Read(
                (number, chunk) =>
                    number > 0
                        ? chunk
                        : chunk with
                        {
                            Bytes = (byte[])[.. Enumerable.Repeat<byte>(0x5A, 32), .. chunk.Bytes.Span],
                        }
            )
        );

    [Fact]
    public void A_stall_marks_its_lines_as_late()
    {
        var lines = Read((number, chunk) => chunk with { Stalled = number == 0 });
        Assert.Equal((LineStatus.Late, LineStatus.Good), (lines[0].Status, lines[^1].Status));
    }

    [Fact]
    public void A_stream_of_nothing_but_damage_ends_with_an_error() =>
        Assert.Contains(
            "lines in a row were damaged",
            Assert
                .Throws<LinescanException>(() =>
                    Read((_, chunk) => chunk with { Bytes = new byte[chunk.Bytes.Length] })
                )
                .Message,
            StringComparison.Ordinal
        );

    private static void AssertLost(int[] lost, List<(LineStatus Status, ushort[] Codes)> lines)
    {
        Assert.Equal(lost, Enumerable.Range(0, Lines).Where(number => lines[number].Status == LineStatus.Lost));
        Assert.All(Enumerable.Range(0, Lines).Except(lost), number =>
            Assert.True(Sound.Value[number].Codes.SequenceEqual(lines[number].Codes))
        );
    }

    private static List<(LineStatus Status, ushort[] Codes)> Read(Func<int, SampleChunk, SampleChunk> damage)
    {
        using var scanner = Flatbed.Open(new MeddlingHost(new SimulatedHost(Flatbed.Definition), chunk: damage));
        return [.. scanner.ReadLines(Lines).Select(line => (line.Status, line.Codes.ToArray()))];
    }
}
