using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Linescan.Generators.Analyzers;

/// <summary>
/// A constant in SI units, with the operation that states its number and the size of the unit it is written in.
/// </summary>
internal sealed record Constant(double Value, IOperation? Number, double UnitSize)
{
    private static readonly (string Name, double Size)[] Prefixes =
    [
        ("", 1),
        ("Nano", 1e-9),
        ("Micro", 1e-6),
        ("Milli", 1e-3),
        ("Kilo", 1e3),
        ("Mega", 1e6),
        ("Giga", 1e9),
    ];

    private static readonly Dictionary<string, double> UnitSizes = new[] { "Hertz", "Second", "Volt" }
        .SelectMany(unit => Prefixes.Select(prefix => (Name: prefix.Name + unit, prefix.Size)))
        .Concat<(string Name, double Size)>([("PerSecond", 1), ("Minute", 60), ("Hour", 3600), ("Day", 86400)])
        .ToDictionary(unit => unit.Name, unit => unit.Size, StringComparer.OrdinalIgnoreCase);

    public static Constant? Of(IOperation operation) =>
        operation.Bare() switch
        {
            var plain when plain.Number() is { } value => new Constant(value, plain, 1),
            IPropertyReferenceOperation { Property: { Name: "Zero" } zero } when zero.IsIn("UnitsNet") => new Constant(
                0,
                null,
                1
            ),
            IObjectCreationOperation { Type: { } type } creation when type.IsIn("UnitsNet") => FromArguments(
                creation.Arguments,
                ""
            ),
            IInvocationOperation { TargetMethod: var factory } call
                when factory.Name.StartsWith("From", StringComparison.Ordinal) && factory.IsIn("UnitsNet") =>
                FromArguments(call.Arguments, factory.Name.Substring("From".Length)),
            _ => null,
        };

    private static Constant? FromArguments(IEnumerable<IArgumentOperation> arguments, string unitInName)
    {
        var values = arguments
            .OrderBy(argument => argument.Parameter?.Ordinal)
            .Select(argument => argument.Value.Bare())
            .ToList();
        var unit = values.Count == 2 ? EnumName(values[1]) : unitInName;
        return
            values.FirstOrDefault()?.Number() is { } number
            && !double.IsNaN(number)
            && !double.IsInfinity(number)
            && UnitSizes.TryGetValue(unit.TrimEnd('s'), out var size)
            ? new Constant(number * size, values[0], size)
            : null;
    }

    private static string EnumName(IOperation value) =>
        value
            .Type?.GetMembers()
            .OfType<IFieldSymbol>()
            .FirstOrDefault(member =>
                member.HasConstantValue && Equals(member.ConstantValue, value.ConstantValue.Value)
            )
            ?.Name
        ?? "";
}
