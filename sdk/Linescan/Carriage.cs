using Linescan.Compiler.Planning;
using Linescan.Hosting;
using Linescan.Motion;
using Linescan.Programs;

namespace Linescan;

/// <summary>What a rig's motor moves. Places are counted in lines, from the start of the area that can be scanned. The motor has power only during a call.</summary>
/// <typeparam name="TLine">The driver's line type.</typeparam>
public sealed class Carriage<TLine> : ILineSource, IDriverLines
    where TLine : Line, new()
{
    // After this many tries a line is handed out as it came.
    private const int MostTries = 3;

    private readonly LineScanner<TLine> _scanner;
    private readonly IAccessoryHost _pins;
    private readonly Axis _axis;

    internal Carriage(LineScanner<TLine> scanner, IAccessoryHost pins) => (_scanner, _pins, _axis) = (scanner, pins, new Axis(scanner.Host, pins, () => scanner.Program));

    /// <summary>The lines that the travel holds, less the room for starting and stopping.</summary>
    public long Length => (Motor.Travel - (2 * Margin)) / Motor.StepsPerLine;

    /// <summary>How often a scan has backed up because a line was lost or late.</summary>
    public int Retakes { get; private set; }

    /// <inheritdoc/>
    public LineFormat Format => _scanner.Format;

    /// <inheritdoc/>
    public ScanConditions Conditions => _scanner.Conditions;

    LineScanner IDriverLines.Driver => _scanner;

    private MotorPlan Motor => _scanner.Program.Motor!;

    private long Margin => StepProfile.Margin(Motor, _scanner.Program.Frame.WarmUpLines);

    /// <summary>Runs back until the home switch closes. With no switch, it takes the present place for home.</summary>
    /// <exception cref="LinescanException">The switch did not close.</exception>
    public void Home(CancellationToken cancellation = default) => Powered(_axis.Home, cancellation);

    /// <summary>Moves to a line, by way of home if the place is not known.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The line lies beyond the travel.</exception>
    public void MoveTo(long line, CancellationToken cancellation = default)
    {
        CheckFits(line, 0);
        Powered(token => _axis.MoveTo(PlaceOf(line), token), cancellation);
    }

    /// <summary>
    /// Reads lines while the motor moves, numbered from 0. Where one is lost or late, the carriage backs up and takes it again in the same place.
    /// Settings must stay as they are meanwhile.
    /// </summary>
    /// <param name="count">How many lines.</param>
    /// <param name="start">The place of the first.</param>
    /// <param name="cancellation">Stops the motor at once, after which it must find home again.</param>
    /// <exception cref="ArgumentOutOfRangeException">The lines reach beyond the travel.</exception>
    public IEnumerable<TLine> ScanLines(long count, long start = 0, CancellationToken cancellation = default)
    {
        CheckFits(start, count);
        return Lines();

        IEnumerable<TLine> Lines()
        {
            using var power = new Power(_pins);
            var (program, stride, tries) = (_scanner.Program, LongestStride(), 0);
            for (long next = 0; next < count;)
            {
                long first = next;
                foreach (var line in Stride(program, start, first, Math.Min(stride, count - first), () => tries == MostTries, cancellation))
                {
                    (next, tries) = (next + 1, 0);
                    yield return line;
                }

                if (next < Math.Min(count, first + stride))
                {
                    // The reader kept up for this long, and will again.
                    (stride, tries) = (next - first > 1 ? next - first : stride, tries + 1);
                    Retakes++;
                }
            }
        }
    }

    IEnumerable<IRawLine> ILineSource.ReadRawLines(long count, CancellationToken cancellation) => ScanLines(count, 0, cancellation);

    private long PlaceOf(long line) => Margin + (line * Motor.StepsPerLine);

    // Software steps between lines, so it takes one at a time.
    private long LongestStride() => Motor.Timing is { } timing ? Math.Max(1, (StepProfile.LongestRun(timing) / Motor.StepsPerLine) - _scanner.Program.Frame.WarmUpLines - 3) : 1;

    private void CheckFits(long start, long count)
    {
        if (start < 0 || count < 0 || count > Length - start)
        {
            throw new ArgumentOutOfRangeException(nameof(start), $"Lines {start} to {start + count} lie beyond the motor's travel, which holds {Length}.");
        }
    }

    /// <summary>One movement from rest to rest. It gives its lines up to the first bad one.</summary>
    private IEnumerable<TLine> Stride(LineProgram program, long start, long first, long lines, Func<bool> takesAny, CancellationToken cancellation)
    {
        if (!ReferenceEquals(program, _scanner.Program))
        {
            throw new InvalidOperationException("A setting changed while the carriage was scanning.");
        }

        var profile = Motor.Timing is null ? null : StepProfile.Scan(Motor, lines, program.Frame.WarmUpLines);
        long from = PlaceOf(start + first) - (profile?.RunUp ?? 0), end = profile is null ? 0 : first - profile.FirstLine + (profile.Ticks / Motor.Timing!.LineTicks) + 2;
        _scanner.WhileIdle(token => _axis.MoveTo(from, token), cancellation);
        _pins.Drive(awayFromHome: true);
        _axis.Position = profile is null ? from : null;
        using var scan = _scanner.Begin(cancellation, profile is null ? null : program with { Pio = Axis.Fed(program.Pio, profile), Frame = program.Frame with { WarmUpLines = (int)profile.FirstLine } });
        for (long number = first; number < first + lines && scan.Read(number) is var line && (line.Status == LineStatus.Good || takesAny()); number++)
        {
            yield return line;
        }

        // The movement runs to its end, so that its steps are known. The lines count its time.
        if (profile is not null)
        {
            scan.Read(Math.Max(end, first + lines));
            _axis.Position = from + profile.Steps;
        }
    }

    private void Powered(Action<CancellationToken> move, CancellationToken cancellation)
    {
        using var power = new Power(_pins);
        _scanner.WhileIdle(move, cancellation);
    }

    private sealed class Power(IAccessoryHost pins) : IDisposable
    {
        public void Dispose() => pins.Release();
    }
}
