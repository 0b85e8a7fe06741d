using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Planning;
using Linescan.Compiler.Timing;
using Linescan.Programs;

namespace Linescan.Compiler.Targets;

/// <summary>A stretch of each line in which the transfer clocks stand still, although they should not.</summary>
internal sealed record ClockRest(long Picoseconds, string Why)
{
    /// <summary>Whether the whole register is swept between the rest and the transfer.</summary>
    public bool IsSweptAfter { get; init; }
}

/// <summary>A line in the form that its host runs.</summary>
internal abstract class LoweredLine(LinePlan plan)
{
    public LinePlan Plan { get; } = plan;

    public Setup Setup => Plan.Setup;

    public abstract ClockRest? Rest { get; }

    /// <summary>Whether the converter's data clock rests for a time while its other clocks run.</summary>
    public abstract bool DataClockRestsAlone { get; }

    /// <summary>A converter's pin that moves during a readout and at no other time.</summary>
    public abstract string ReadoutPin { get; }

    /// <summary>The program's size and speed in a few words.</summary>
    public abstract string Summary { get; }

    public abstract string Listing(string title);

    /// <summary>Adds the host's own program to what all hosts share.</summary>
    public abstract LineProgram Complete(LineProgram shared, RigSettings settings);

    /// <summary>The cases of the parts' limits that arise from this host alone.</summary>
    public abstract IEnumerable<LimitCase> OwnCases();

    /// <summary>
    /// Why this host may not keep a maximum that the schedule meets; null if it has no reason of its own.
    /// </summary>
    public abstract string? DoubtAbout(LimitMargin maximum);

    /// <summary>Warns where the host's clocks are not as makers ask.</summary>
    public abstract void Check(IReadOnlyList<LimitMargin> limits, DiagnosticBag diagnostics);
}
