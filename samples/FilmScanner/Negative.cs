using Linescan;
using Linescan.Drivers;
using Linescan.Imaging;

/// <summary>For the simulator: a strip of orange film, with a photograph of the subject in one frame.</summary>
internal sealed class Negative(IPicture subject, Crop frame, FilmNegative film) : IPicture
{
    private static readonly float[] Mask = [0.9f, 0.6f, 0.4f];

    public int Width => FilmScanner.PixelsPerLine;

    public int Height => subject.Height;

    public void ReadRow(int row, Span<float> linearRgb)
    {
        linearRgb.Clear();
        subject.ReadRow(row, linearRgb.Slice(3 * frame.Left, 3 * subject.Width));
        double contrast = Math.Pow(10, film.DensityRange / film.Gamma) - 1;
        for (int i = 0; i < 3 * Width; i++)
        {
            linearRgb[i] = Mask[i % 3] * (float)Math.Pow(1 + (contrast * linearRgb[i]), -film.Gamma);
        }
    }
}
