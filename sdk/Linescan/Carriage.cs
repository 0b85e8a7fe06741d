using Linescan.Hosting;
using Linescan.Motion;

namespace Linescan;

/// <summary>
/// What a rig's motor moves. Places are counted in lines, from the start of the area that can be scanned. The motor has
/// power only during a call.
/// </summary>
/// <typeparam name="TLine">The driver's line type.</typeparam>
public sealed class Carriage<TLine> : ILineSource, IDriverLines
    where TLine : Line, new()
{
    private readonly LineScanner<TLine> _scanner;
    private readonly IAccessoryHost _pins;
    private readonly Axis _axis;

    internal Carriage(LineScanner<TLine> scanner, IAccessoryHost pins)
    {
        _scanner = scanner;
        _pins = pins;
        _axis = new Axis(scanner.Host, pins, () => scanner.Program);
    }

    /// <summary>The lines that the travel holds, less the room for starting and stopping.</summary>
    public long Length => Area.Lines;

    /// <summary>How often a scan has backed up because a line was lost or late.</summary>
    public int Retakes { get; private set; }

    /// <inheritdoc/>
    public LineFormat Format => _scanner.Format;

    /// <inheritdoc/>
    public ScanConditions Conditions => _scanner.Conditions;

    LineScanner IDriverLines.Driver => _scanner;

    private ScanArea Area => new(_scanner.Program);

    /// <summary>Runs back until the home switch closes. With no switch, it takes the present place for home.</summary>
    /// <exception cref="LinescanException">The switch did not close.</exception>
    public void Home(CancellationToken cancellation = default) => Move(_axis.Home, cancellation);

    /// <summary>Moves to a line, by way of home if the place is not known.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The line lies beyond the travel.</exception>
    public void MoveTo(long line, CancellationToken cancellation = default)
    {
        CheckFits(line, 0);
        Move(token => _axis.MoveTo(Area.PlaceOf(line), token), cancellation);
    }

    /// <summary>
    /// Reads lines while the motor moves, numbered from 0. Where one is lost or late, the carriage backs up and takes
    /// it again in the same place.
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
            try
            {
                var scan = new CarriageScan<TLine>(_scanner, _pins, _axis, start, cancellation);
                foreach (var line in scan.Read(count, onRetake: () => Retakes++))
                {
                    yield return line;
                }
            }
            finally
            {
                _pins.Release();
            }
        }
    }

    IEnumerable<IRawLine> ILineSource.ReadRawLines(long count, CancellationToken cancellation) =>
        ScanLines(count, 0, cancellation);

    private void CheckFits(long start, long count)
    {
        if (start < 0 || count < 0 || count > Length - start)
        {
            throw new ArgumentOutOfRangeException(
                nameof(start),
                $"Lines {start} to {start + count} lie beyond the motor's travel, which holds {Length}."
            );
        }
    }

    /// <summary>Makes a movement that reads no lines, and then takes the motor's power away.</summary>
    private void Move(Action<CancellationToken> movement, CancellationToken cancellation)
    {
        try
        {
            _scanner.WhileIdle(movement, cancellation);
        }
        finally
        {
            _pins.Release();
        }
    }
}
