namespace Linescan.Imaging;

/// <summary>Works back from a negative's density to the light that exposed it.</summary>
internal sealed class NegativeInverter
{
    private readonly ushort[][] _tables;

    /// <exception cref="LinescanException">The film's figures are out of range.</exception>
    public NegativeInverter(FilmNegative film, int channels)
    {
        if (
            film is not { Gamma: >= 0.1 and <= 5, DensityRange: >= 0.1 and <= 5 }
            || (film.Base.Count != 1 && film.Base.Count != channels)
            || !film.Base.All(share => share is > 0 and <= 1)
        )
        {
            throw new LinescanException(
                "A negative needs a gamma and a density range from 0.1 to 5, and a base above 0 and up to 1: "
                    + $"one value{(channels > 1 ? $", or {channels}" : "")}."
            );
        }

        double white = Math.Pow(10, film.DensityRange / film.Gamma) - 1;
        ushort Positive(double clear, int sample) =>
            (ushort)
                Math.Round(
                    ushort.MaxValue
                        * Math.Clamp((Math.Pow(clear * ushort.MaxValue / sample, 1 / film.Gamma) - 1) / white, 0, 1)
                );
        _tables =
        [
            .. Enumerable
                .Range(0, channels)
                .Select(channel =>
                    Enumerable
                        .Range(0, 1 << 16)
                        .Select(sample => Positive(film.Base[channel % film.Base.Count], sample))
                        .ToArray()
                ),
        ];
    }

    public void Apply(Span<ushort> row)
    {
        for (int channel = 0; channel < _tables.Length; channel++)
        {
            ushort[] table = _tables[channel];
            for (int i = channel; i < row.Length; i += _tables.Length)
            {
                row[i] = table[row[i]];
            }
        }
    }
}
