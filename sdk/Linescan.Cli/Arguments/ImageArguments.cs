using System.CommandLine;
using System.Globalization;
using Linescan.Cli.Interaction;
using Linescan.Compiler;
using Linescan.Imaging;

namespace Linescan.Cli.Arguments;

/// <summary>The options that say how lines become a picture.</summary>
internal sealed class ImageArguments
{
    private readonly Option<string> _output = CommonOptions.Output("The picture to write: .tif, .tiff or .png.");
    private readonly Option<bool> _linear = new("--linear") { Description = "Linear light, not sRGB." };
    private readonly Option<double[]?> _speed = Numbers(
        "--speed",
        "How far the original moves in a line, in pixel pitches.",
        "X",
        1
    );
    private readonly Option<bool> _reverse = new("--reverse") { Description = "The original moves the other way." };
    private readonly Option<bool> _balance = new("--balance")
    {
        Description = "Even out odd and even pixels from the picture itself.",
    };
    private readonly Option<double[]?> _crop = Numbers("--crop", "Keep this rectangle.", "LEFT,TOP,WIDTH,HEIGHT", 4);
    private readonly Option<int?> _bin = CommonOptions.Count("--bin", "Average squares of N by N pixels.");
    private readonly Option<bool> _mirror = new("--mirror") { Description = "Swap left and right." };
    private readonly Option<bool> _negative = new("--negative")
    {
        Description = "Turn a film negative into a positive.",
    };
    private readonly Option<double[]?> _filmBase = Numbers(
        "--film-base",
        "The share of white that the negative's unexposed film passes.",
        "R,G,B",
        1,
        3
    );

    public ImageArguments(Command command)
    {
        foreach (
            var option in new Option[]
            {
                _output,
                _linear,
                _speed,
                _reverse,
                _balance,
                _crop,
                _bin,
                _mirror,
                _negative,
                _filmBase,
            }
        )
        {
            command.Add(option);
        }
    }

    public ImageFile Create(ParseResult arguments) => ImageFile.Create(arguments.GetRequiredValue(_output));

    public ImageOptions Options(ParseResult arguments) =>
        new()
        {
            Linear = arguments.GetValue(_linear),
            Speed = arguments.GetValue(_speed) is [var speed] ? speed : 1,
            Reverse = arguments.GetValue(_reverse),
            BalanceOddEven = arguments.GetValue(_balance),
            Crop =
                arguments.GetValue(_crop) is not [_, ..] crop ? null
                : crop.All(double.IsInteger)
                    ? new Crop(
                        int.CreateSaturating(crop[0]),
                        int.CreateSaturating(crop[1]),
                        int.CreateSaturating(crop[2]),
                        int.CreateSaturating(crop[3])
                    )
                : throw new UsageException("--crop takes whole numbers."),
            Binning = arguments.GetValue(_bin) ?? 1,
            Mirror = arguments.GetValue(_mirror),
            Negative =
                arguments.GetValue(_filmBase) is [_, ..] film ? new FilmNegative { Base = film }
                : arguments.GetValue(_negative) ? new FilmNegative()
                : null,
        };

    private static Option<double[]?> Numbers(string name, string description, string helpName, params int[] counts) =>
        new(name)
        {
            Description = description,
            HelpName = helpName,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                double[] values =
                [
                    .. result
                        .Tokens[0]
                        .Value.Split(',')
                        .Select(text =>
                            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                                ? value
                                : double.NaN
                        ),
                ];
                if (!counts.Contains(values.Length) || !values.All(double.IsFinite))
                {
                    result.AddError(
                        $"{name}: {Names.Quote(result.Tokens[0].Value)} is not {helpName}, with a point for decimals."
                    );
                }

                return values;
            },
        };
}
