using System.Globalization;
using Linescan.Imaging;
using Linescan.Tests.Support;

namespace Linescan.Tests.Imaging.Writing;

/// <summary>libtiff's and libvips' own programs read each kind of picture.</summary>
public sealed class OutsideReaderTests : IDisposable
{
    private const int Width = 301,
        Height = 450;

    private readonly TemporaryFolder _folder = new();

    public static TheoryData<string, int, bool> Kinds
    {
        get
        {
            var kinds = new TheoryData<string, int, bool>();
            foreach (string name in "a.tif big.tif a.png".Split(' '))
            {
                kinds.Add(name, 1, false);
                kinds.Add(name, 1, true);
                kinds.Add(name, 3, false);
                kinds.Add(name, 3, true);
            }

            return kinds;
        }
    }

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [MemberData(nameof(Kinds))]
    public void Size_depth_resolution_samples_and_profile_are_read(string name, int channels, bool linear)
    {
        Shell.Need("vips");
        Shell.Need("tiffinfo");
        string path = Write(
            name,
            new ImageLayout(Width, ImageLayout.UnknownHeight, channels, 254, linear) { RowsPerInch = 508 }
        );
        double Last(string file) =>
            double.Parse(
                Shell.Succeed("LC_ALL=C", "vips", "getpoint", file, $"{Width - 1}", $"{Height - 1}").Output.Split(' ')[
                    0
                ],
                CultureInfo.InvariantCulture
            );

        var header = Shell.Succeed("LC_ALL=C", "vipsheader", "-a", path);
        Assert.Empty(header.Log);
        Assert.All(
            [
                $"width: {Width}",
                $"height: {Height}",
                $"bands: {channels}",
                "format: ushort",
                "xres: 10",
                "yres: 20",
                "icc-profile-data",
            ],
            field => Assert.Contains(field, header.Output)
        );
        Assert.Equal(32768, Last(path));

        // Through the embedded profile, half of the light is 188 of 255 in sRGB.
        Shell.Succeed("vips", "icc_transform", path, _folder.PathOf("srgb.v"), "srgb", "--embedded");
        Assert.Equal(linear ? 188 : 128, Last(_folder.PathOf("srgb.v")), 1.0);
        if (name != "a.png")
        {
            var info = Shell.Succeed("LC_ALL=C", "tiffinfo", "-D", path);
            Assert.Empty(info.Log);
            Assert.All(
                [
                    $"Image Width: {Width} Image Length: {Height}",
                    "Bits/Sample: 16",
                    "254, 508 pixels/inch",
                    "ICC Profile",
                ],
                field => Assert.Contains(field, info.Output)
            );
            Assert.Equal(name == "big.tif" ? 43 : 42, File.ReadAllBytes(path)[2]);
        }
    }

    private string Write(string name, ImageLayout layout)
    {
        var rows = Enumerable
            .Range(1, Height)
            .Select(y =>
                (ReadOnlyMemory<ushort>)
                    Enumerable.Repeat((ushort)(32768 * y / Height), Width * layout.Channels).ToArray()
            )
            .ToList();
        if (name != "big.tif")
        {
            Assert.Equal(Height, ImageFile.Create(_folder.PathOf(name)).Write(layout, rows).Height);
            return _folder.PathOf(name);
        }

        // The samples fit under this limit, but not with the directory.
        using var file = File.Create(_folder.PathOf(name));
        using var encoder = new TiffEncoder(file, layout, classicLimit: (Height * layout.RowBytes) + 100);
        rows.ForEach(row => encoder.WriteRow(row.Span));
        encoder.Finish(Height);
        return file.Name;
    }
}
