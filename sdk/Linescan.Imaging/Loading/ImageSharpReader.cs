using System.Runtime.InteropServices;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Advanced;
using SixLabors.ImageSharp.Formats;
using SixLabors.ImageSharp.Memory;
using SixLabors.ImageSharp.PixelFormats;

namespace Linescan.Imaging;

/// <summary>Decodes with ImageSharp, straight into the pixel type that is kept.</summary>
internal static class ImageSharpReader
{
    // Plain arrays, so that a picture needs no disposing and no pool outlives it.
    private static readonly Configuration Settings = new() { MemoryAllocator = new SimpleGcMemoryAllocator() };

    public static void CheckHeader(Stream file, IImageInfoDetector decoder)
    {
        file.Position = 0;
        var header = decoder.Identify(Settings, file, CancellationToken.None);
        Raster.RequireSaneSize(header.Width, header.Height);
    }

    public static Raster Read<TPixel>(Stream file, IImageDecoder decoder, int channels, bool is16Bit = false)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        file.Position = 0;
        var image = decoder.Decode<TPixel>(Settings, file, CancellationToken.None);
        return new Raster(image.Width, image.Height, channels, is16Bit, row =>
            MemoryMarshal.AsBytes(image.DangerousGetPixelRowMemory(row).Span)
        );
    }
}
