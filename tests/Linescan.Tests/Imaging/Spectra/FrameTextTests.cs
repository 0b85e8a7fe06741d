using System.Globalization;
using System.Text;
using Linescan.Imaging;
using Linescan.Tests.Support;

namespace Linescan.Tests.Imaging.Spectra;

public class FrameTextTests
{
    private static readonly double[][] Three =
    [
        .. Enumerable.Range(0, 3).Select(seed => Frames.Of(200, 3900, seed, 3, (120.3, -1000))),
    ];

    [Fact]
    public void Every_mix_of_layout_and_spelling_gives_the_same_line()
    {
        using var folder = new TemporaryFolder();
        for (int seed = 0; seed < 250; seed++)
        {
            var random = new Random(seed);
            bool Maybe() => random.Next(2) == 0;
            T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];
            var (separator, quoted, inRows, named, indexed, hasNm, count) = (
                OneOf(",", ", ", ";", "\t", " ", "   "),
                Maybe(),
                Maybe(),
                Maybe(),
                Maybe(),
                Maybe(),
                OneOf(1, 3)
            );
            string mark = (quoted || separator[0] != ',') && Maybe() ? "," : ".";

            List<(string Name, double[] Values)> series =
            [
                .. Three.Take(count).Select((frame, i) => ($"scan_{i}", frame)),
            ];
            series.InsertRange(
                0,
                hasNm ? [("Wavelength", [.. Enumerable.Range(0, 200).Select(i => 400 + (0.25 * i))])] : []
            );
            series.InsertRange(
                0,
                indexed ? [("Pixel", [.. Enumerable.Range(OneOf(0, 1), 200).Select(i => (double)i)])] : []
            );
            var cells = series.ConvertAll(one =>
                one.Values.Select(value => Frames.Text(value).Replace(".", mark, StringComparison.Ordinal))
                    .Prepend(one.Name)
                    .Skip(named ? 0 : 1)
                    .ToList()
            );
            var rows = inRows ? cells : [.. cells[0].Select((_, i) => cells.ConvertAll(column => column[i]))];
            var lines = rows.ConvertAll(row =>
                string.Join(separator, row.Select(cell => quoted ? $"\"{cell}\"" : cell))
            );
            lines.Insert(random.Next(lines.Count + 1), OneOf("", " ", separator + separator));
            lines.InsertRange(
                0,
                OneOf<string[]>(
                    [],
                    ["Green laser at 20 °C", ""],
                    ["# saved 2024-03-01"],
                    ["Run 7, bench 2"],
                    ["532 nm"]
                )
            );
            File.WriteAllText(
                folder.PathOf("f"),
                string.Join(OneOf("\n", "\r\n", "\r"), lines),
                OneOf(
                    Encoding.UTF8,
                    Encoding.Latin1,
                    Encoding.Unicode,
                    Encoding.BigEndianUnicode,
                    new UnicodeEncoding(false, false)
                )
            );

            var failure = Record.Exception(() =>
            {
                var spectrum = Spectrum.Load(folder.PathOf("f"));
                Assert.Equal((200, count), (spectrum.Signal.Count, spectrum.FramesUsed));
                Assert.Equal(120.3, Assert.Single(spectrum.Peaks).Pixel, 0.03);
                Assert.Equal(995, spectrum.Peaks[0].Height, 2.0);
                Assert.Equal(hasNm ? 430.075 : 0, spectrum.Peaks[0].WavelengthNm ?? 0, 0.01);
            });
            Assert.True(
                failure is null,
                $"Seed {seed}: {failure?.Message}\n{string.Join('\n', lines.Take(5).Select(line => line[..Math.Min(60, line.Length)]))}"
            );
        }
    }

    [Theory]
    [InlineData("\n\n", false)]
    [InlineData("\n# next\n", false)]
    [InlineData("\nNext frame\n", true)]
    [InlineData("\n", true)]
    public void Frames_may_follow_each_other_down_the_file(string between, bool indexed)
    {
        var spectrum = Frames.Load(
            string.Join(
                between,
                Three.Select(frame =>
                    string.Join('\n', frame.Select((value, i) => (indexed ? $"{i} " : "") + Frames.Text(value)))
                )
            )
        );
        Assert.Equal((200, 3), (spectrum.Signal.Count, spectrum.FramesUsed));
    }

    [Fact]
    public void A_header_counts_though_its_last_cell_is_empty() =>
        Assert.Equal(
            3900,
            Frames
                .Load("a,dark,\n" + string.Join('\n', Three[0].Select((value, i) => $"{Frames.Text(value)},3900,{i}")))
                .DarkLevel
        );

    [Fact]
    public void An_empty_row_halfway_does_not_make_two_frames() =>
        Assert.Equal(
            200,
            Frames
                .Load(string.Join('\n', Three[0].Select((value, i) => (i == 100 ? "\n" : "") + Frames.Text(value))))
                .Signal.Count
        );

    [Fact]
    public void Numbers_that_label_frames_are_no_pixels()
    {
        Assert.Equal(
            200,
            Frames.Load(Frames.InRows([.. Three.Select((frame, i) => frame.Prepend(i + 1).ToArray())])).Signal.Count
        );
        Assert.Equal(
            200,
            Frames
                .Load(
                    "0,1,2\n"
                        + Frames.InRows([.. Three[0].Select((_, i) => Array.ConvertAll(Three, frame => frame[i]))])
                )
                .Signal.Count
        );
    }

    [Theory]
    [InlineData(0, "0;NaN", "line 1: cell 2, 'NaN', is not a number")]
    [InlineData(0, "#REF!;5", "line 1: cell 1")]
    [InlineData(50, "50;1e999", "line 51: cell 2")]
    [InlineData(50, "50;3900,5", "line 51: cell 2, '3900,5', is not a number with a decimal point")]
    [InlineData(50, "50;", "line 51: it ends after 1 cells")]
    [InlineData(50, "lamp moved", "line 51: 'lamp moved' stands among the values")]
    [InlineData(50, "", "line 52: pixel 51 follows 49")]
    public void A_damaged_row_is_named(int row, string text, string expected) =>
        Refused(
            string.Join('\n', Three[0].Select((value, i) => i == row ? text : $"{i};{Frames.Text(value)}")),
            expected
        );

    [Fact]
    public void What_cannot_be_told_is_refused_with_its_cause()
    {
        static string Lines(Func<int, string> line) => string.Join('\n', Enumerable.Range(0, 200).Select(line));
        Refused("", "it is empty");
        Refused("pixel,value\n", "no rows of numbers");
        Refused("PK\u0003\u0004\0\0\0", "not text");
        Refused("1\n2\n3\n", "has 3");
        Refused(Frames.InRows(Three[0], Three[1][..150]), "line 2: it ends after 150 cells");
        Refused(
            "# datalength = 201\n" + Lines(i => Frames.Text(Three[0][i])),
            "line 1: it says that a frame has 201 values"
        );
        Refused(Lines(i => $"{3900 + (i % 3)},{3910 + (i % 7)}"), "line 1: '3900,3910' may be one number");
        Refused(Lines(i => $"{400 + i},05,3900,5"), "commas seem to stand both");
        Refused(
            Lines(i => i == 90 ? "90;1.024" : $"{i};{900 + (i % 3)}"),
            "line 91: '.' may mark decimals or thousands"
        );
        Refused(Frames.InRows([.. Enumerable.Repeat(Three[0], 200)]), "rows or columns");
        Refused(string.Concat(Enumerable.Repeat("1;", 200_000)), "the limit is");
    }

    [Fact]
    public void A_file_past_the_limit_is_refused_unread()
    {
        using var folder = new TemporaryFolder();
        using (var file = File.Create(folder.PathOf("big")))
        {
            file.SetLength((32 << 20) + 1);
        }

        Assert.Contains(
            "32 MiB",
            Assert.Throws<LinescanException>(() => Spectrum.Load(folder.PathOf("big"))).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Thousands_marks_are_read_whatever_the_culture()
    {
        var before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new CultureInfo("")
            {
                NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." },
            };
            var spectrum = Frames.Load(string.Join('\n', Three[0].Select((value, i) => $"{i};{value:N2}")));
            using var csv = new MemoryStream();
            spectrum.WriteCsv(csv);
            Assert.Equal(995, Frames.Load(Encoding.UTF8.GetString(csv.ToArray())).Peaks[0].Height, 2.0);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void A_mutated_file_loads_or_is_refused_in_one_line()
    {
        double[][] frames = [.. Three.Select(frame => frame[100..140])];
        string[] samples =
        [
            Frames.InRows(frames),
            "# darkstart = 0\n# darklength = 4\n# coefficients = [400, 0.5]\npixel;dark;a\n"
                + string.Join('\n', frames[0].Select((value, i) => $"{i};3900;{Frames.Text(value)}")),
        ];
        string[] pieces = ["\n", "\n\n", ",", ";", "\"", "-", "e29", "#", " ", ".", "x", "0", "\n#\n", ""];
        var random = new Random(1);
        for (int run = 0; run < 800; run++)
        {
            var text = new StringBuilder(samples[run % 2]);
            for (int edits = random.Next(1, 5); edits > 0; edits--)
            {
                int at = random.Next(text.Length + 1);
                text.Remove(at, Math.Min(text.Length - at, random.Next(10) == 0 ? random.Next(900) : random.Next(3)))
                    .Insert(at, pieces[random.Next(pieces.Length)]);
            }

            var failure = Record.Exception(() =>
                Assert.All(Frames.Load(text.ToString()).Peaks, peak =>
                    Assert.True(double.IsFinite(peak.Pixel + peak.Height))
                )
            );
            Assert.True(
                failure is null
                    || (failure is LinescanException && !failure.Message.Contains('\n', StringComparison.Ordinal)),
                $"{failure}\n{text}"
            );
        }
    }

    private static void Refused(string text, string expected)
    {
        string message = Assert.Throws<LinescanException>(() => Frames.Load(text)).Message;
        Assert.Contains("frames.txt", message, StringComparison.Ordinal);
        Assert.Contains(expected, message, StringComparison.Ordinal);
    }
}
