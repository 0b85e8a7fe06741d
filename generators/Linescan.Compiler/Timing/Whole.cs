namespace Linescan.Compiler.Timing;

/// <summary>Division by a positive number that rounds the same way on both sides of zero.</summary>
internal static class Whole
{
    public static long Floor(long value, long divisor) => (value < 0 ? value - divisor + 1 : value) / divisor;

    public static long Ceiling(long value, long divisor) => -Floor(-value, divisor);

    public static long Nearest(long value, long divisor) => Floor(value + (divisor / 2), divisor);

    public static long Modulo(long value, long divisor) =>
        value % divisor is var rest && rest < 0 ? rest + divisor : rest;

    public static long RoundUp(long value, long multiple) => Ceiling(value, multiple) * multiple;
}
