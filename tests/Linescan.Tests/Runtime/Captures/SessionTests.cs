using System.IO.Compression;
using System.Text;
using Linescan.Tests.Support;

namespace Linescan.Tests.Runtime.Captures;

public sealed class SessionTests : CaptureTests
{
    private const string Metadata =
        "[device 1]\ncapturefile=logic-1\nsamplerate=100 MHz\nunitsize=2\nprobe2=SH\nprobe11=ICG\nanalog17=A0\n";

    private static readonly byte[] Logic =
    [
        .. Enumerable
            .Range(0, 600)
            .Select(i => LevelsAt(10 * i))
            .SelectMany(now => new[] { (byte)(now.Sh << 1), (byte)(now.Icg << 2) }),
    ];

    [SkippableFact]
    public void A_session_that_sigrok_wrote_keeps_its_times()
    {
        Shell.Need("sigrok-cli");
        string dump = Folder.Write(
            "in.vcd",
            "$timescale 10 ns $end\n$var wire 1 ! SH $end\n$var wire 1 % ICG $end\n$enddefinitions $end\n#0 0! "
                + "1%\n#100 0%\n#150 1!\n#300 0!\n#500 1%\n#600\n"
        );
        Shell.Succeed("sigrok-cli", "-i", dump, "-o", Folder.PathOf("a.sr"));
        var run = Verify(File.ReadAllBytes(Folder.PathOf("a.sr")));
        AssertTransfer(run);
        Assert.Equal(10, (double)run.Json["resolutionNs"]!);
    }

    // The demo driver samples at 200 kHz. Bit 3 of its counter is high for 8 samples, and its square wave for 5.
    [SkippableTheory]
    [InlineData("D3", 40_000)]
    [InlineData("A0", 25_000)]
    public void The_demo_drivers_logic_and_analog_channels_are_read_across_pieces(string channel, double highNs)
    {
        Shell.Need("sigrok-cli");
        Shell.Succeed(
            "sigrok-cli",
            "-d",
            "demo:analog_channels=1",
            "-g",
            "Logic",
            "--config",
            "pattern=incremental",
            "--samples",
            "40000",
            "-o",
            Folder.PathOf("a.sr")
        );
        var high = Limit(Verify(File.ReadAllBytes(Folder.PathOf("a.sr")), $"--pin SH={channel}"), "t3");
        Assert.Equal(highNs, (double)high["actualNs"]!);
        Assert.Equal(40_000 * 5000 / (2 * highNs), (double)high["cases"]!, 1.0);
    }

    [Fact]
    public void Pieces_are_joined_by_number_and_an_old_session_has_only_one()
    {
        AssertTransfer(
            Verify(Session(Metadata, [.. Logic.Chunk(101).Select((piece, i) => ($"logic-1-{i + 1}", piece)).Reverse()]))
        );
        AssertTransfer(Verify(Session(Metadata.Replace("=", " = "), ("logic-1", Logic))));
    }

    [Fact]
    public void A_session_without_a_rate_takes_the_resolution()
    {
        byte[] session = Session(Metadata.Replace("samplerate=100 MHz", ""), ("logic-1-1", Logic));
        AssertRefused(Verify(session), "--resolution");
        AssertTransfer(Verify(session, "--resolution 10ns"));
    }

    [Fact]
    public void A_missing_piece_is_refused() =>
        AssertRefused(Verify(Session(Metadata, ("logic-1-1", Logic[..400]), ("logic-1-3", Logic[800..]))), "damaged");

    [Theory]
    [InlineData("meta.json", "Saleae")]
    [InlineData("header", "DSView")]
    [InlineData("xl/workbook.xml", "no sigrok session")]
    public void Another_programs_zip_is_named(string entry, string cause) =>
        AssertRefused(Verify(Zip((entry, [1]))), cause);

    [Fact]
    public void A_damaged_session_gives_the_right_times_or_one_line()
    {
        var (random, sound) = (new Random(5), Session(Metadata, ("logic-1-1", Logic)));
        for (int round = 0; round < 400; round++)
        {
            byte[] damaged = round % 10 == 0 ? sound[..random.Next(4, sound.Length)] : [.. sound];
            damaged[random.Next(damaged.Length)] ^= (byte)(1 << random.Next(8));
            var run = Verify(damaged);
            if (run.Json["limits"] is null)
            {
                AssertRefused(run, "capture");
            }
            else
            {
                AssertTransfer(run);
            }
        }
    }

    private static byte[] Session(string metadata, params (string Name, byte[] Bytes)[] pieces) =>
        Zip([("version", "2"u8.ToArray()), ("metadata", Encoding.UTF8.GetBytes(metadata)), .. pieces]);

    private static byte[] Zip(params (string Name, byte[] Bytes)[] entries)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, contents) in entries)
            {
                using var entry = archive.CreateEntry(name).Open();
                entry.Write(contents);
            }
        }

        return bytes.ToArray();
    }
}
