namespace Linescan;

/// <summary>What a row of photodiodes sees.</summary>
public enum Channel
{
    /// <summary>No colour filter.</summary>
    Gray,

    /// <summary>Behind a red filter.</summary>
    Red,

    /// <summary>Behind a green filter.</summary>
    Green,

    /// <summary>Behind a blue filter.</summary>
    Blue,
}

/// <summary>The shape of the lines that a rig delivers in one mode.</summary>
/// <param name="Width">Effective pixels in each channel.</param>
/// <param name="Channels">Either gray alone, or red, green and blue in that order.</param>
/// <param name="Bits">The converter's resolution: raw codes run from 0 to 2^Bits - 1.</param>
/// <param name="FallsWithLight">Whether more light gives a lower raw code.</param>
/// <param name="Segments">
/// Sets of pixels that share a black level and a row. Together they cover each pixel of each channel once.
/// </param>
/// <param name="DotsPerInch">
/// The resolution on the original, along the line and between lines, where the rig knows it.
/// </param>
public sealed record LineFormat(
    int Width,
    IReadOnlyList<Channel> Channels,
    int Bits,
    bool FallsWithLight,
    IReadOnlyList<LineSegment> Segments,
    double? DotsPerInch
);

/// <summary>Evenly spaced pixels of one channel that leave the sensor through one output in one readout pass.</summary>
/// <param name="ChannelIndex">The position in <see cref="LineFormat.Channels"/>.</param>
/// <param name="First">The lowest pixel, counted from 0.</param>
/// <param name="Step">The distance from one pixel to the next: 1, or more where outputs or passes interleave.</param>
/// <param name="Count">How many pixels there are.</param>
/// <param name="RowDelay">
/// How many lines after the leading row these pixels see the same part of the original. May be fractional.
/// </param>
public sealed record LineSegment(int ChannelIndex, int First, int Step, int Count, double RowDelay);
