namespace Linescan.Tests.Imaging;

internal static class Formats
{
    public static LineFormat Gray(int width, int bits = 16, bool falls = false) =>
        new(width, [Channel.Gray], bits, falls, [new(0, 0, 1, width, 0)], null);

    public static LineFormat Rgb(int width, double spacing) =>
        new(
            width,
            [Channel.Red, Channel.Green, Channel.Blue],
            16,
            false,
            [new(0, 0, 1, width, 0), new(1, 0, 1, width, spacing), new(2, 0, 1, width, 2 * spacing)],
            300
        );
}
