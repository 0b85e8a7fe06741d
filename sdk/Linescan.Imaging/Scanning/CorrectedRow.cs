namespace Linescan.Imaging;

/// <summary>One corrected and aligned row of a picture.</summary>
/// <param name="Number">The place in the picture, from 0 at the top.</param>
/// <param name="Samples">
/// Values from 0 to 65535 with the channels interleaved, valid until the next row is read.
/// </param>
/// <param name="Status">The worst status among the lines that the row draws on.</param>
public readonly record struct CorrectedRow(int Number, ReadOnlyMemory<ushort> Samples, LineStatus Status)
{
    /// <summary>Whether the sensor or the converter was saturated somewhere in the lines that the row spans.</summary>
    public bool IsClipped { get; init; }
}
