namespace Linescan.Imaging;

/// <summary>Why there is no picture.</summary>
public enum Symptom
{
    /// <summary>There is one.</summary>
    None,

    /// <summary>No light arrives, or none of its charge.</summary>
    Dark,

    /// <summary>Too much light.</summary>
    Saturated,

    /// <summary>Every code is the same.</summary>
    DeadConverter,

    /// <summary>Some of the converter's bits never change.</summary>
    StuckBits,

    /// <summary>The converter's bus is wired in the opposite order.</summary>
    ReversedBits,

    /// <summary>Charge does not move along the sensor's register.</summary>
    NotShifting,

    /// <summary>Light moves the codes the other way than the rig says.</summary>
    Inverted,
}

/// <summary>What some lines say of the rig.</summary>
/// <param name="Symptom">The kind of fault.</param>
/// <param name="Message">What was seen, and what to check.</param>
public sealed record Diagnosis(Symptom Symptom, string Message)
{
    internal const int Lines = 4;

    internal static Diagnosis NotShifting { get; } = new(
        Symptom.NotShifting, "Charge is not moving along the sensor: every pixel reads alike, the shielded ones too. Check the shift clocks at the sensor's pins with 'linescan verify'.");

    /// <summary>Reads a few lines of whatever the sensor sees, which should be lit.</summary>
    /// <exception cref="LinescanException">The host failed, or every line was lost.</exception>
    public static Diagnosis Of(LineScanner scanner, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(scanner);
        List<CopiedLine> lines = [.. scanner.Lines.ReadRawLines(Lines, cancellation).Where(line => line.Status != LineStatus.Lost).Select(CopiedLine.Of)];
        return lines.Count > 0 ? Of(lines, scanner.Program, scanner.Compiled.Setup) : throw new LinescanException($"All {Lines} lines were lost. Try a lower pixel rate.");
    }

    internal static Diagnosis Of(IReadOnlyList<CopiedLine> lines, Programs.LineProgram program, Compiler.Circuit.Setup setup)
    {
        var (ranges, isShielded) = (SignalRange.Of(setup, program), program.Frame.Taps[0].BlackCount > 0);
        return BitFaults.Find(lines, program.Format) ?? new LevelFaults(lines, program.Format, ranges, isShielded).Find();
    }

    internal void ThrowIf(params Symptom[] symptoms)
    {
        if (symptoms.Contains(Symptom))
        {
            throw new LinescanException(Message);
        }
    }
}

internal sealed record CopiedLine(ushort[] Codes, ushort[] BlackLevels)
{
    public static CopiedLine Of(IRawLine line) => new(line.Codes.ToArray(), line.BlackLevels.ToArray());
}
