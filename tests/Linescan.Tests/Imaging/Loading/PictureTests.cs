using System.Buffers.Binary;
using BitMiracle.LibTiff.Classic;
using Linescan.Imaging;
using Linescan.Tests.Support;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.Formats.Tiff;
using SixLabors.ImageSharp.PixelFormats;

namespace Linescan.Tests.Imaging.Loading;

public sealed class PictureTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("a.png", 0.0001)]
    [InlineData("a.bmp", 0.0001)]
    [InlineData("a.tif", 0.0001)]
    [InlineData("a.jpg", 0.02)]
    public void Each_kind_of_file_is_decoded_from_srgb(string name, double tolerance)
    {
        using var image = new Image<Rgb24>(9, 5, new Rgb24(255, 128, 51));
        image.Save(_folder.PathOf(name));
        var picture = Picture.Load(_folder.PathOf(name));
        Assert.Equal((9, 5), (picture.Width, picture.Height));
        AssertLastPixel([1, 0.21586, 0.03310], picture, tolerance);
    }

    [Theory]
    [InlineData(PngColorType.Grayscale, PngBitDepth.Bit8, 255, 0.2)]
    [InlineData(PngColorType.Grayscale, PngBitDepth.Bit16, 255, 0.2)]
    [InlineData(PngColorType.Rgb, PngBitDepth.Bit16, 255, 0.2)]
    [InlineData(PngColorType.Palette, PngBitDepth.Bit4, 255, 0.2)]
    [InlineData(PngColorType.Palette, PngBitDepth.Bit8, 0, 1)]
    [InlineData(PngColorType.GrayscaleWithAlpha, PngBitDepth.Bit8, 102, 0.68)]
    [InlineData(PngColorType.RgbWithAlpha, PngBitDepth.Bit16, 102, 0.68)]
    public void Each_kind_of_interlaced_png_lies_on_white(
        PngColorType type,
        PngBitDepth depth,
        byte alpha,
        double expected
    )
    {
        using var image = new Image<Rgba32>(9, 9, new Rgba32(51, 51, 51, alpha));
        image.Save(
            _folder.PathOf("a.png"),
            new SixLabors.ImageSharp.Formats.Png.PngEncoder
            {
                ColorType = type,
                BitDepth = depth,
                InterlaceMethod = PngInterlaceMode.Adam7,
            }
        );
        AssertLastPixel([expected, expected, expected], Picture.Load(_folder.PathOf("a.png"), linear: true), 0.0001);
    }

    [Fact]
    public void A_palette_tiff_is_read_top_first()
    {
        using var image = new Image<Rgb24>(4, 3, new Rgb24(0, 0, 0));
        image[3, 2] = new Rgb24(255, 0, 255);
        image.Save(
            _folder.PathOf("a.tif"),
            new SixLabors.ImageSharp.Formats.Tiff.TiffEncoder { BitsPerPixel = TiffBitsPerPixel.Bit4 }
        );
        AssertLastPixel([1, 0, 1], Picture.Load(_folder.PathOf("a.tif")), 0.0001);
    }

    [Fact]
    public void A_tiff_of_tiles_and_separate_planes_keeps_all_16_bits()
    {
        using (var tiff = Tiff.Open(_folder.PathOf("a.tif"), "w"))
        {
            tiff.SetField(TiffTag.IMAGEWIDTH, 18);
            tiff.SetField(TiffTag.IMAGELENGTH, 3);
            tiff.SetField(TiffTag.TILEWIDTH, 16);
            tiff.SetField(TiffTag.TILELENGTH, 16);
            tiff.SetField(TiffTag.BITSPERSAMPLE, 16);
            tiff.SetField(TiffTag.SAMPLESPERPIXEL, 3);
            tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.RGB);
            tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.SEPARATE);
            for (var tile = 0; tile < 6; tile++)
            {
                tiff.WriteEncodedTile(
                    tile,
                    [.. Enumerable.Range(1000 * tile, 256).SelectMany(value => BitConverter.GetBytes((ushort)value))],
                    512
                );
            }
        }

        // The last pixel is number 33 in the second tile of each plane.
        AssertLastPixel(
            [1033 / 65535.0, 3033 / 65535.0, 5033 / 65535.0],
            Picture.Load(_folder.PathOf("a.tif"), linear: true),
            1e-7
        );
    }

    [Theory]
    [InlineData("a.tif")]
    [InlineData("a.png")]
    public void Our_own_files_keep_all_16_bits(string name)
    {
        using var file = ImageFile.Create(_folder.PathOf(name));
        file.Write(new ImageLayout(1, 2, 3), [new ushort[3], new ushort[] { 1, 258, 65534 }]);
        AssertLastPixel([1 / 65535.0, 258 / 65535.0, 65534 / 65535.0], Picture.Load(file.Path, linear: true), 1e-7);
    }

    [Theory]
    [InlineData(null, "no such file or folder")]
    [InlineData("", "the file is empty")]
    [InlineData("hello", "it is not a PNG, JPEG, TIFF or BMP picture")]
    public void What_is_no_picture_gets_one_line(string? contents, string cause)
    {
        var path = contents is null ? _folder.PathOf("a.png") : _folder.Write("a.png", contents);
        Assert.Equal($"Cannot read '{path}': {cause}.", Refusal(path));
    }

    [Theory]
    [InlineData("a.png")]
    [InlineData("a.jpg")]
    [InlineData("a.bmp")]
    [InlineData("a.tif")]
    public void A_file_cut_short_is_refused(string name)
    {
        var noise = new byte[64 * 64 * 3];
        new Random(1).NextBytes(noise);
        using var image = Image.LoadPixelData<Rgb24>(noise, 64, 64);
        var path = _folder.PathOf(name);
        image.Save(path);
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..^500]);
        Assert.Contains("damaged", Refusal(path));
    }

    [Fact]
    public void A_png_with_fewer_rows_than_its_header_claims_is_refused()
    {
        const int EndOfHeader = 33;
        var (tall, flat) = (_folder.PathOf("tall.png"), _folder.PathOf("flat.png"));
        using Image<Rgb24> tallImage = new(9, 9),
            flatImage = new(9, 8);
        tallImage.Save(tall);
        flatImage.Save(flat);
        File.WriteAllBytes(
            tall,
            [.. File.ReadAllBytes(tall)[..EndOfHeader], .. File.ReadAllBytes(flat)[EndOfHeader..]]
        );
        Assert.Contains("damaged", Refusal(tall));
    }

    [Fact]
    public void A_huge_picture_is_refused_from_its_header()
    {
        using var image = new Image<Rgb24>(1, 1);
        var path = _folder.PathOf("a.bmp");
        image.Save(path);
        var bytes = File.ReadAllBytes(path);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(18), 70_000);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(22), 70_000);
        File.WriteAllBytes(path, bytes);
        Assert.Contains("70000 x 70000 pixels, and the limit is 200 million", Refusal(path));
    }

    private static string Refusal(string path) => Assert.Throws<LinescanException>(() => Picture.Load(path)).Message;

    private static void AssertLastPixel(double[] expected, IPicture picture, double tolerance)
    {
        var row = new float[3 * picture.Width];
        picture.ReadRow(picture.Height - 1, row);
        Assert.All(expected.Zip(row[^3..]), pair => Assert.Equal(pair.First, pair.Second, tolerance));
    }
}
