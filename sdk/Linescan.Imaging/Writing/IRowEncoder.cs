namespace Linescan.Imaging;

/// <summary>Streams rows in one file format. Disposing it without finishing abandons the image.</summary>
internal interface IRowEncoder : IDisposable
{
    void WriteRow(ReadOnlySpan<ushort> samples);

    void Finish(int height);
}
