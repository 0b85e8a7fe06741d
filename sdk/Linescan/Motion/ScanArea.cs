using Linescan.Compiler.Planning;
using Linescan.Programs;

namespace Linescan.Motion;

/// <summary>
/// The part of a motor's travel that can be scanned: all but a margin at each end, where the motor speeds up and slows
/// down.
/// </summary>
internal readonly struct ScanArea(LineProgram program)
{
    /// <summary>How many lines it holds.</summary>
    public long Lines => (Motor.Travel - (2 * MarginSteps)) / Motor.StepsPerLine;

    private MotorPlan Motor => program.Motor!;

    private long MarginSteps => StepProfile.Margin(Motor, program.Frame.WarmUpLines);

    /// <summary>The steps from home to a line.</summary>
    public long PlaceOf(long line) => MarginSteps + (line * Motor.StepsPerLine);
}
