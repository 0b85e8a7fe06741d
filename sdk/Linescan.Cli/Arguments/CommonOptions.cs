using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Linescan.Compiler;
using Linescan.Compiler.Units;

namespace Linescan.Cli.Arguments;

internal static class CommonOptions
{
    public static Option<string> Output(string description) =>
        new OutputFileOption("--output", description, "-o") { Required = true };

    public static Option<int?> Seed() =>
        Count("--seed", "Decides the simulated sensor's unevenness and noise.", least: int.MinValue);

    public static Option<int?> Count(string name, string description, int least = 1) =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = result =>
                int.TryParse(result.Tokens[0].Value, NumberStyles.Integer, CultureInfo.InvariantCulture, out int count)
                && count >= least
                    ? count
                    : Reject<int>(
                        result,
                        $"{name}: {Names.Quote(result.Tokens[0].Value)} is not a whole number from {least} to {int.MaxValue}."
                    ),
        };

    /// <summary>An option whose value has a unit. The word "max" gives infinity where it is allowed.</summary>
    public static Option<double?> Measure(
        string name,
        string description,
        Dimension dimension,
        bool allowsMax = false,
        bool allowsAnySign = false
    ) =>
        new(name)
        {
            Description = description,
            HelpName = dimension.Example.Replace(" ", "", StringComparison.Ordinal) + (allowsMax ? "|max" : ""),
            CustomParser = result =>
                allowsMax && Names.Same(result.Tokens[0].Value.Trim(), "max") ? double.PositiveInfinity
                : !Quantity.TryParse(result.Tokens[0].Value, dimension, out double value, out string fault)
                    ? Reject<double>(result, $"{name}: {fault}")
                : value > 0 || allowsAnySign ? value
                : Reject<double>(result, $"{name}: The {dimension.Name} must be above zero."),
        };

    private static T? Reject<T>(ArgumentResult result, string why)
        where T : struct
    {
        result.AddError(why);
        return null;
    }
}
