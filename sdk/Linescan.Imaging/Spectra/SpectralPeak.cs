namespace Linescan.Imaging;

/// <summary>A line or band of a spectrum.</summary>
/// <param name="Pixel">The centroid of its upper half, counted from 0 along the frame's own values.</param>
/// <param name="Height">Its highest value above darkness.</param>
/// <param name="Width">Its width in pixels, halfway up from the higher of the valleys beside it.</param>
/// <param name="Clipped">Whether its top was cut off, so that the height is too low and the position less sure.</param>
/// <param name="WavelengthNm">The wavelength at <paramref name="Pixel"/>, where known.</param>
public sealed record SpectralPeak(double Pixel, double Height, double Width, bool Clipped, double? WavelengthNm);
