using Linescan.Compiler.Planning;
using Linescan.Hosting;
using Linescan.Motion;
using Linescan.Programs;

namespace Linescan;

/// <summary>
/// One scan by a carriage, made of strides. A stride is a movement from rest to rest, during which lines are read.
/// A lost or late line ends its stride, and the next stride begins with that line.
/// </summary>
/// <param name="scanner">The driver that reads the lines.</param>
/// <param name="pins">The motor's pins.</param>
/// <param name="axis">Moves the motor between strides, and keeps its place.</param>
/// <param name="start">The place of the scan's line 0, in lines.</param>
/// <param name="cancellation">Stops the motor at once.</param>
internal sealed class CarriageScan<TLine>(
    LineScanner<TLine> scanner,
    IAccessoryHost pins,
    Axis axis,
    long start,
    CancellationToken cancellation
)
    where TLine : Line, new()
{
    // A line that has failed this often is handed out as it comes, so that the scan always ends.
    private const int MostFailures = 3;

    // Besides the warm-up, the motor runs at full speed for up to this many lines before a stride's first.
    private const int LeadInLines = 3;

    // A movement's length is rounded down to whole lines, and it does not start on a line's edge. Each can hide up to a
    // line.
    private const int TrailingLines = 2;

    private readonly LineProgram _program = scanner.Program;

    // How often the line that is due has come lost or late.
    private int _failures;

    private MotorPlan Motor => _program.Motor!;

    /// <summary>
    /// Yields lines numbered from 0, and calls <paramref name="onRetake"/> each time that the carriage must back up.
    /// </summary>
    public IEnumerable<TLine> Read(long count, Action onRetake)
    {
        long longestStride = LongestStride();
        long next = 0;
        while (next < count)
        {
            long first = next;
            long wanted = Math.Min(longestStride, count - first);
            var lines = Motor.Timing is { } timing ? ReadWhileMoving(first, wanted, timing) : ReadAtRest(first);
            foreach (var line in lines)
            {
                next++;
                _failures = 0;
                yield return line;
            }

            long delivered = next - first;
            if (delivered < wanted)
            {
                // The reader kept up for this many lines, so later strides stop before it falls behind again.
                if (delivered > 1)
                {
                    longestStride = delivered;
                }

                _failures++;
                onRetake();
            }
        }
    }

    /// <summary>The most lines in one stride.</summary>
    private long LongestStride()
    {
        if (Motor.Timing is not { } timing)
        {
            return 1;
        }

        long linesAtOneSpeed = StepProfile.LongestRun(timing) / Motor.StepsPerLine;
        return Math.Max(1, linesAtOneSpeed - _program.Frame.WarmUpLines - LeadInLines);
    }

    /// <summary>
    /// A stride of a motor that software steps. That cannot keep time with the lines, so the carriage stands still for
    /// each.
    /// </summary>
    private IEnumerable<TLine> ReadAtRest(long number)
    {
        CheckSettingsAreUnchanged();
        long place = PlaceOf(number);
        GetReadyAt(place);
        axis.Position = place;

        using var scan = scanner.Begin(cancellation);
        var line = scan.Read(number);
        if (IsAccepted(line))
        {
            yield return line;
        }
    }

    /// <summary>
    /// A stride whose steps the host makes in time with the lines. It yields them up to the first bad one.
    /// </summary>
    private IEnumerable<TLine> ReadWhileMoving(long first, long count, StepTiming timing)
    {
        CheckSettingsAreUnchanged();
        var profile = StepProfile.Scan(Motor, count, _program.Frame.WarmUpLines);
        long runUpStart = PlaceOf(first) - profile.RunUp;
        GetReadyAt(runUpStart);

        // If the movement is cut short, nobody knows how many steps it made.
        axis.Position = null;

        // The lines that pass during the run-up count as warm-up, so they are not handed out.
        var moving = _program with
        {
            Pio = Axis.Fed(_program.Pio, profile),
            Frame = _program.Frame with { WarmUpLines = (int)profile.FirstLine },
        };
        using var scan = scanner.Begin(cancellation, moving);
        for (long number = first; number < first + count; number++)
        {
            var line = scan.Read(number);
            if (!IsAccepted(line))
            {
                break;
            }

            yield return line;
        }

        // Even after a bad line the movement runs to its end, so that its steps are known.
        // Lines are the only clock here, so this waits for one that comes after the last step.
        long lineAtFirstStep = first - profile.FirstLine;
        long lineAfterLastStep = lineAtFirstStep + (profile.Ticks / timing.LineTicks) + TrailingLines;
        scan.Read(Math.Max(lineAfterLastStep, first + count));
        axis.Position = runUpStart + profile.Steps;
    }

    private long PlaceOf(long number) => new ScanArea(_program).PlaceOf(start + number);

    private bool IsAccepted(TLine line) => line.Status == LineStatus.Good || _failures == MostFailures;

    /// <summary>Moves to a place, and leaves the motor powered and set to go forwards.</summary>
    private void GetReadyAt(long place)
    {
        scanner.WhileIdle(token => axis.MoveTo(place, token), cancellation);
        pins.Drive(awayFromHome: true);
    }

    private void CheckSettingsAreUnchanged()
    {
        if (!ReferenceEquals(_program, scanner.Program))
        {
            throw new InvalidOperationException("A setting changed while the carriage was scanning.");
        }
    }
}
