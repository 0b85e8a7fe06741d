using BitMiracle.LibTiff.Classic;

namespace Linescan.Imaging;

/// <summary>
/// Gathers a TIFF's strips or tiles, and its separate planes if it has them, into interleaved rows at full depth.
/// </summary>
internal sealed class TiffSamples(Tiff tiff, int width, int height, int channels, int sampleBytes)
{
    private readonly byte[][] _rows = new byte[height][];
    private readonly int _planes =
        (PlanarConfig)tiff.Number(TiffTag.PLANARCONFIG) == PlanarConfig.SEPARATE ? channels : 1;

    private int PixelBytes => channels * sampleBytes;

    public byte[][] ReadAll()
    {
        var buffer = new byte[tiff.IsTiled() ? tiff.TileSize() : tiff.ScanlineSize()];
        for (short plane = 0; plane < _planes; plane++)
        {
            if (tiff.IsTiled())
            {
                ReadTiles(plane, buffer);
            }
            else
            {
                ReadScanlines(plane, buffer);
            }
        }

        return _rows;
    }

    private static void Require(bool wasRead)
    {
        if (!wasRead)
        {
            throw new InvalidDataException("Part of the TIFF's data cannot be read.");
        }
    }

    private void ReadScanlines(short plane, byte[] buffer)
    {
        for (var y = 0; y < height; y++)
        {
            Require(tiff.ReadScanline(buffer, y, plane));
            Place(buffer, 0, y, width, plane);
        }
    }

    private void ReadTiles(short plane, byte[] buffer)
    {
        var (tileWidth, tileHeight) = (tiff.Number(TiffTag.TILEWIDTH), tiff.Number(TiffTag.TILELENGTH));
        for (var top = 0; top < height; top += tileHeight)
        {
            for (var left = 0; left < width; left += tileWidth)
            {
                Require(tiff.ReadTile(buffer, 0, left, top, 0, plane) > 0);
                for (var y = 0; y < Math.Min(tileHeight, height - top); y++)
                {
                    Place(
                        buffer.AsSpan(y * tiff.TileRowSize()),
                        left,
                        top + y,
                        Math.Min(tileWidth, width - left),
                        plane
                    );
                }
            }
        }
    }

    private void Place(ReadOnlySpan<byte> source, int left, int y, int pixels, int plane)
    {
        var target = (_rows[y] ??= new byte[width * PixelBytes]).AsSpan(left * PixelBytes);
        if (_planes == 1)
        {
            source[..(pixels * PixelBytes)].CopyTo(target);
            return;
        }

        for (var x = 0; x < pixels; x++)
        {
            source.Slice(x * sampleBytes, sampleBytes).CopyTo(target[((x * PixelBytes) + (plane * sampleBytes))..]);
        }
    }
}
