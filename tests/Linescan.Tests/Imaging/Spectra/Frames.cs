using System.Globalization;
using Linescan.Imaging;
using Linescan.Tests.Support;

namespace Linescan.Tests.Imaging.Spectra;

/// <summary>Made-up frames, and the real ones that lie beside the checkout.</summary>
internal static class Frames
{
    /// <summary>Gaussian lines on a level, with even noise of up to one count either way.</summary>
    public static double[] Of(
        int pixels,
        double level,
        int seed,
        double sigma,
        params (double Pixel, double Height)[] lines
    )
    {
        var random = new Random(seed);
        return
        [
            .. Enumerable
                .Range(0, pixels)
                .Select(i =>
                    Math.Round(
                        level
                            + (2 * random.NextDouble())
                            - 1
                            + lines.Sum(line => line.Height * Math.Exp(-Math.Pow((i - line.Pixel) / sigma, 2) / 2)),
                        2
                    )
                ),
        ];
    }

    public static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);

    public static string InRows(params double[][] frames) =>
        string.Join('\n', frames.Select(frame => string.Join(',', frame.Select(Text))));

    public static Spectrum Load(string text, SpectrumOptions? options = null)
    {
        using var folder = new TemporaryFolder();
        return Spectrum.Load(folder.Write("frames.txt", text), options);
    }

    public static string Real(string name)
    {
        string path = Repository.PathOf($"../shared/data/{name}");
        Skip.IfNot(File.Exists(path), "This needs other people's captures in ../shared/data.");
        return path;
    }
}
