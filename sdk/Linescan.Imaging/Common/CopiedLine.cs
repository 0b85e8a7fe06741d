namespace Linescan.Imaging;

/// <summary>A line's samples, kept beyond the next read.</summary>
internal sealed record CopiedLine(ushort[] Codes, ushort[] BlackLevels)
{
    public static CopiedLine Of(IRawLine line) => new(line.Codes.ToArray(), line.BlackLevels.ToArray());
}
