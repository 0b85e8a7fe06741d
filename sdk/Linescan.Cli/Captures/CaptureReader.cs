using Linescan.Compiler;

namespace Linescan.Cli.Captures;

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
internal abstract class CaptureReader(CaptureText text)
{
    public const int MostChannels = 4096;

    // A million seconds either way keeps sums of times well inside a long.
    private const decimal LatestPicosecond = 1e18m;

    public List<CaptureChannel> Channels { get; } = [];

    /// <summary>By slot.</summary>
    public Logic[] Levels { get; } = new Logic[MostChannels];

    /// <summary>In picoseconds.</summary>
    public long Time { get; private set; } = long.MinValue;

    /// <summary>Picoseconds from one sample to the next, if the file says.</summary>
    public decimal? SamplePeriod { get; protected set; }

    /// <summary>The picoseconds to which the file's times are rounded.</summary>
    public long TimeUnit { get; protected set; } = 1;

    protected CaptureText Text { get; } = text;

    /// <summary>Tells the format by the content, and reads the header. The sample period serves a file that has no times of its own.</summary>
    public static CaptureReader Open(CaptureText text, decimal? samplePeriod = null)
    {
        var header = new SigrokHeader();
        while (text.NextLine())
        {
            var line = text.Line.Trim();
            if (line[0] == '$')
            {
                return new VcdReader(text, header);
            }

            if (line[0] is not (';' or '#') && !line.StartsWith("META ") && !line.StartsWith("sep=") && !line.StartsWith("FRAME-"))
            {
                return new CsvReader(text, header, samplePeriod);
            }

            header.Read(line.ToString(), text);
        }

        throw text.Fault("The file holds no samples.");
    }

    public abstract bool Next();

    /// <summary>Says that a slot feeds a pin, so that it must hold logic levels.</summary>
    public virtual void Require(int slot)
    {
    }

    protected void CheckChannelCount(int count)
    {
        if (count > MostChannels)
        {
            throw Text.Fault($"The capture has more than {MostChannels} channels. Export fewer.");
        }
    }

    protected long ToPicoseconds(decimal count, decimal unit) =>
        Math.Abs((double)count * (double)unit) <= (double)LatestPicosecond ? (long)Math.Round(count * unit) : throw Text.Fault("The time is more than a million seconds from zero.");

    protected void MoveTo(long time) => Time = time >= Time ? time : throw GoesBack();

    protected LinescanException GoesBack() => Text.Fault("The time is earlier than the one before it.");

    protected static string Quote(ReadOnlySpan<char> text) => Names.Quote(text.ToString());
}
