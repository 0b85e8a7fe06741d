namespace Linescan.Compiler.Definitions;

/// <summary>
/// One cell of a datasheet table, in SI units: Value, plus Factor times another limit or a supply if Symbol is set.
/// </summary>
/// <param name="Value">The constant part.</param>
/// <param name="Soft">Written in brackets: exceeding it is a warning.</param>
/// <param name="Symbol">The limit or supply pin referred to.</param>
/// <param name="Factor">What the referred value is multiplied by.</param>
internal sealed record Bound(double Value, bool Soft = false, string? Symbol = null, double Factor = 1)
{
    public double Resolve(Func<string, double> valueOf) => Symbol is null ? Value : Value + (Factor * valueOf(Symbol));
}

/// <summary>The min, typ and max columns of a datasheet row.</summary>
internal sealed record Rating(Bound? Min, Bound? Typ, Bound? Max)
{
    public static readonly Rating Empty = new(null, null, null);

    /// <summary>What to expect: typ, or else the middle of what is given.</summary>
    public double Typical => Typ?.Value ?? ((Min ?? Max)?.Value + (Max ?? Min)?.Value) / 2 ?? 0;

    /// <summary>What to expect of a delay. A typical value outside its own range gives way to the range.</summary>
    public double TypicalWithinRange => Math.Max(Least, Math.Min(Typical, Most));

    /// <summary>The least to reckon with, for a delay.</summary>
    public double Least => Min?.Value ?? 0;

    /// <summary>The most to reckon with, for a delay: max, or typ where the datasheet gives no more.</summary>
    public double Most => (Max ?? Typ ?? Min)?.Value ?? 0;
}
