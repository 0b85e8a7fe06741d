using Linescan.Imaging;
using Linescan.Tests.Support;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Metadata;
using SixLabors.ImageSharp.PixelFormats;

namespace Linescan.Tests.Imaging.Writing;

/// <summary>ImageSharp reads the files back: it has no part in writing either format.</summary>
public sealed class ImageFileTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("a.tif", 3, 1200, PixelResolutionUnit.PixelsPerInch)]
    [InlineData("a.TIFF", 1, 1200, PixelResolutionUnit.PixelsPerInch)]
    [InlineData("a.png", 3, 47244, PixelResolutionUnit.PixelsPerMeter)]
    [InlineData("a.PnG", 1, 47244, PixelResolutionUnit.PixelsPerMeter)]
    public void Samples_and_resolution_read_back(string name, int channels, double resolution, PixelResolutionUnit unit)
    {
        var layout = new ImageLayout(701, 203, channels, 1200);
        using var image = Image.Load<Rgb48>(Write(name, layout));
        var pixels = new Rgb48[image.Width * image.Height];
        image.CopyPixelDataTo(pixels);
        Assert.Equal((701, 203), (image.Width, image.Height));
        Assert.Equal(
            Noise(layout).SelectMany(row => row.ToArray()),
            pixels.SelectMany(pixel => new[] { pixel.R, pixel.G, pixel.B }.Take(channels))
        );
        Assert.Equal(
            (resolution, resolution, unit),
            (image.Metadata.HorizontalResolution, image.Metadata.VerticalResolution, image.Metadata.ResolutionUnits)
        );
        Assert.Equal(File.ReadAllBytes(_folder.PathOf(name)), File.ReadAllBytes(Write("again" + name, layout)));
    }

    [Theory]
    [InlineData(true, 1f)]
    [InlineData(false, 0.45455f)]
    public void A_png_states_its_curve(bool linear, float gamma)
    {
        var path = Write("a.png", new ImageLayout(1, 1, 1, Linear: linear));
        Assert.Equal(gamma, Image.Identify(path).Metadata.GetPngMetadata().Gamma, 5);
    }

    [Fact]
    public void An_unknown_resolution_is_not_made_up()
    {
        Assert.Equal(-1, File.ReadAllBytes(Write("a.png", new ImageLayout(1, 1, 1))).AsSpan().IndexOf("pHYs"u8));
        Assert.Equal(
            PixelResolutionUnit.AspectRatio,
            Image.Identify(Write("a.tif", new ImageLayout(1, 1, 1))).Metadata.ResolutionUnits
        );
    }

    [Theory]
    [InlineData(20_000, 20_000, false)]
    [InlineData(40_001, 17_895, true)] // The samples leave 59,926 bytes of 4 GiB, but listing the strips takes 143,160.
    public void BigTiff_is_kept_for_sizes_that_need_it(int width, int height, bool expected)
    {
        using var sink = new HeaderKeeper();
        using var encoder = new TiffEncoder(sink, new ImageLayout(width, ImageLayout.UnknownHeight, 3));
        ushort[] row = new ushort[3 * width];
        for (int y = 0; y < height; y++)
        {
            encoder.WriteRow(row);
        }

        encoder.Finish(height);
        var (header, end) = (sink.Last, 16 + (6L * width * height));
        Assert.Equal(
            (expected ? 43 : 42, end),
            (header[2], expected ? BitConverter.ToInt64(header, 8) : BitConverter.ToUInt32(header, 4))
        );
    }

    [Fact]
    public void An_unknown_extension_is_refused() =>
        Assert.EndsWith(
            "a.jpg': the name must end in .tif, .tiff or .png.",
            Assert.Throws<LinescanException>(() => ImageFile.Create(_folder.PathOf("a.jpg"))).Message
        );

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void The_wrong_number_of_rows_leaves_no_file(int rows)
    {
        using var file = ImageFile.Create(_folder.PathOf("a.tif"));
        Assert.Throws<ArgumentException>(() =>
            file.Write(new ImageLayout(5, 2, 1), Noise(new ImageLayout(5, rows, 1)))
        );
        Assert.Empty(Directory.GetFiles(_folder.Path));
    }

    [SkippableTheory]
    [InlineData("a.tif")]
    [InlineData("a.png")]
    public void A_full_disk_is_named_as_the_cause(string name)
    {
        // Asked first, so that a fault in the check for devices can never replace the machine's own.
        Skip.IfNot(OperatingSystem.IsLinux() && UnixPath.IsSpecialFile("/dev/full"));
        File.CreateSymbolicLink(_folder.PathOf(name), "/dev/full");
        var error = Assert.Throws<LinescanException>(() => Write(name, new ImageLayout(100, 100, 3)));
        Assert.Equal($"Cannot write '{_folder.PathOf(name)}': no space left on device.", error.Message);
    }

    private static IEnumerable<ReadOnlyMemory<ushort>> Noise(ImageLayout layout)
    {
        var random = new Random(1);
        for (var y = 0; y < layout.Height; y++)
        {
            yield return Enumerable
                .Range(0, layout.Width * layout.Channels)
                .Select(_ => (ushort)random.Next(65536))
                .ToArray();
        }
    }

    private string Write(string name, ImageLayout layout)
    {
        using var file = ImageFile.Create(_folder.PathOf(name));
        file.Write(layout, Noise(layout));
        return file.Path;
    }

    private sealed class HeaderKeeper : MemoryStream
    {
        public byte[] Last { get; private set; } = [];

        public override void Write(ReadOnlySpan<byte> buffer) => Last = buffer[..Math.Min(16, buffer.Length)].ToArray();
    }
}
