using Linescan.Compiler;
using Linescan.Compiler.Units;

namespace Linescan.Captures;

/// <summary>A one-bit signal. Signals that are the same wire share a slot.</summary>
internal sealed record CaptureChannel(string Scope, string Name, int Slot)
{
    public string FullName => Scope.Length == 0 ? Name : $"{Scope}.{Name}";
}

internal enum Logic : byte
{
    Unknown,
    Low,
    High,
}

/// <summary>Steps through the times of a capture, and holds every channel's level at the current one.</summary>
internal abstract class CaptureReader(CaptureOptions options) : IDisposable
{
    public const int MostChannels = 4096;

    // A million seconds either way keeps sums of times well inside a long.
    private const double LatestPicosecond = 1e18;

    private readonly List<Comparator> _comparators = [];

    public static string TooManyChannels => $"The capture has more than {MostChannels} channels. Export fewer.";

    public List<CaptureChannel> Channels { get; } = [];

    /// <summary>By slot.</summary>
    public Logic[] Levels { get; } = new Logic[MostChannels];

    /// <summary>In picoseconds.</summary>
    public long Time { get; private set; } = long.MinValue;

    /// <summary>Picoseconds from one sample to the next, if the file says.</summary>
    public decimal? SamplePeriod { get; protected set; }

    /// <summary>The picoseconds to which the file's times are rounded.</summary>
    public long TimeUnit { get; protected set; } = 1;

    /// <summary>
    /// Where each row is a sample: how far an edge may lie from the row that shows it, in picoseconds.
    /// </summary>
    public virtual long? RowSpacing => null;

    protected CaptureOptions Options { get; } = options;

    protected bool HasAnalogChannel => _comparators.Count > 0;

    public abstract bool Next();

    /// <summary>Says that a slot feeds a pin, so that it must hold levels.</summary>
    public virtual void Require(int slot) { }

    /// <summary>Once all is read: what was assumed about the analog channels.</summary>
    /// <exception cref="LinescanException">The usual threshold does not suit a channel.</exception>
    public List<string> Conclude() =>
        _comparators.Select(comparator => comparator.Objection).OfType<string>().FirstOrDefault() is { } objection
            ? throw FileFault(objection)
            : _comparators.ConvertAll(comparator => comparator.Note);

    public abstract void Dispose();

    protected static string Quote(ReadOnlySpan<char> text) => Names.Quote(text.ToString());

    /// <summary>A fault at the place that is being read.</summary>
    protected abstract LinescanException Fault(string cause);

    /// <summary>A fault of the file as a whole.</summary>
    protected abstract LinescanException FileFault(string cause);

    protected Comparator AddComparator(string channel)
    {
        _comparators.Add(new Comparator(channel, Options.Threshold?.Volts, Options.Names.Threshold));
        return _comparators[^1];
    }

    protected void CheckChannelCount(int count)
    {
        if (count > MostChannels)
        {
            throw Fault(TooManyChannels);
        }
    }

    /// <summary>The file's own unit of time, or else the caller's. The two must not disagree.</summary>
    protected decimal? UnitOfTimes(decimal? own) =>
        own is not null && Options.TimeUnitPicoseconds is { } given && given != own
            ? throw FileFault(
                $"The file counts its times in {Quantity.Seconds((double)own * 1e-12)}, so leave {Options.Names.TimeUnit} out."
            )
            : own ?? Options.TimeUnitPicoseconds;

    protected long ToPicoseconds(decimal count, decimal unit) =>
        Math.Abs((double)count * (double)unit) <= LatestPicosecond
            ? (long)Math.Round(count * unit)
            : throw Fault("The time is more than a million seconds from zero.");

    protected void MoveTo(long time) => Time = time >= Time ? time : throw GoesBack();

    protected LinescanException GoesBack() => Fault("The time is earlier than the one before it.");
}
