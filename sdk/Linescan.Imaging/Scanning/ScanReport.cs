namespace Linescan.Imaging;

/// <summary>How a scan went.</summary>
/// <param name="Image">What was written.</param>
/// <param name="LostLines">The numbers of the lines that never arrived whole. They keep their place in the picture, in black.</param>
/// <param name="LateLines">The numbers of the lines that may have been exposed for too long.</param>
public sealed record ScanReport(ImageLayout Image, IReadOnlyList<long> LostLines, IReadOnlyList<long> LateLines)
{
    /// <summary>Whether every line was good.</summary>
    public bool IsClean => LostLines.Count == 0 && LateLines.Count == 0;
}
