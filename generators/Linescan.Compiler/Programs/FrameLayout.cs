namespace Linescan.Programs;

/// <summary>
/// One readout pass in the host's stream: header words, samples, trailer words.
/// Each header word holds a counter that falls by one with each frame; each trailer word holds the next frame's.
/// </summary>
/// <param name="Bytes">The whole frame's size.</param>
/// <param name="HeaderWords">The 32-bit words before the samples.</param>
/// <param name="TrailerWords">The 32-bit words after them.</param>
/// <param name="FirstCounter">The counter of a run's first frame.</param>
/// <param name="Passes">Frames in a line.</param>
/// <param name="WarmUpLines">Lines at the start of a run that were not exposed as set.</param>
/// <param name="Taps">Where to find each of <see cref="LineFormat.Segments"/>.</param>
public sealed record FrameLayout(
    int Bytes,
    int HeaderWords,
    int TrailerWords,
    uint FirstCounter,
    int Passes,
    int WarmUpLines,
    IReadOnlyList<SampleTap> Taps
);

/// <summary>The samples of one sensor output in one pass.</summary>
/// <param name="Pass">The frame of the line, from 0.</param>
/// <param name="HighByte">The offset in the frame of the first effective pixel's upper byte.</param>
/// <param name="LowByte">The offset of its lower byte.</param>
/// <param name="Stride">Bytes from one pixel to the next.</param>
/// <param name="Backwards">Whether the segment's last pixel comes first.</param>
/// <param name="BlackLead">How many pixels before the first effective one the shielded ones start.</param>
/// <param name="BlackCount">The number of shielded pixels.</param>
/// <param name="Coding">How the two bytes become a code.</param>
public sealed record SampleTap(
    int Pass,
    int HighByte,
    int LowByte,
    int Stride,
    bool Backwards,
    int BlackLead,
    int BlackCount,
    SampleCoding Coding
);

/// <summary>Turns a 16-bit word into a code, by these steps in order.</summary>
/// <param name="Mirrored">Reverse the word's bits.</param>
/// <param name="Shift">Shift right by this much.</param>
/// <param name="Mask">Keep these bits.</param>
/// <param name="Flip">Invert these bits.</param>
public sealed record SampleCoding(bool Mirrored, int Shift, int Mask, int Flip);
