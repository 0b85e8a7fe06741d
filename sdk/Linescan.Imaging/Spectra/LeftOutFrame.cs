namespace Linescan.Imaging;

/// <summary>Why a frame is not in a spectrum's average.</summary>
public enum FrameFault
{
    /// <summary>It holds only noise, while others show light.</summary>
    Blank,

    /// <summary>It is unlike most of the others, as one begun before a change of exposure is.</summary>
    Stale,

    /// <summary>The host lost it, or was held up while taking it.</summary>
    LostOrLate,
}

/// <summary>A frame that is not in a spectrum's average.</summary>
/// <param name="Index">Its place among the frames, counted from 0.</param>
/// <param name="Fault">The reason.</param>
public sealed record LeftOutFrame(int Index, FrameFault Fault);
