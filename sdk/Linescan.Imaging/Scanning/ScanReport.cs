namespace Linescan.Imaging;

/// <summary>How a scan went.</summary>
/// <param name="Image">What was written.</param>
/// <param name="LostLines">
/// The numbers of the lines that never arrived whole. They keep their place in the picture, in black.
/// </param>
/// <param name="LateLines">The numbers of the lines that may have been exposed for too long.</param>
public sealed record ScanReport(ImageLayout Image, IReadOnlyList<long> LostLines, IReadOnlyList<long> LateLines)
{
    /// <summary>The samples that had more light than can be measured.</summary>
    public Overexposure Overexposure { get; init; } = Overexposure.None;

    /// <summary>Whether every line was good, and no more than glints were clipped.</summary>
    public bool IsClean => LostLines.Count == 0 && LateLines.Count == 0 && !Overexposure.SpoilsPicture;
}
