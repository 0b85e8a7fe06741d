using System.Globalization;
using System.Text.RegularExpressions;
using Linescan.Compiler;
using Linescan.Compiler.Units;

namespace Linescan.Captures;

/// <summary>What an instrument says of its capture, in comments or in rows of settings.</summary>
internal sealed partial class CaptureSettings(CaptureText text)
{
    private const decimal Second = 1e12m;

    /// <summary>In picoseconds.</summary>
    public decimal? SamplePeriod { get; private set; }

    /// <summary>Whether the rate stood in a comment of sigrok's, which implies a unit for a bare "Time".</summary>
    public bool IsFromSigrok { get; private set; }

    /// <summary>Whether a bare "Time" is known to be in seconds.</summary>
    public bool CountsSeconds { get; private set; }

    /// <summary>Whether the one column holds all channels, a bit for each.</summary>
    public bool IsRawData { get; private set; }

    public string[] ChannelNames { get; private set; } = [];

    /// <summary>
    /// The picoseconds between samples at a rate such as "24 MHz", 0 for a rate of 0, and null for anything else.
    /// </summary>
    public static decimal? PeriodOfRate(string rate)
    {
        string withUnit = rate.EndsWith("Hz", StringComparison.OrdinalIgnoreCase) ? rate : rate + " Hz";
        return !Quantity.TryParse(withUnit, Dimension.Frequency, out double hertz, out _) ? null
            : hertz == 0 ? 0
            : hertz is >= 1 and <= 1e12 ? Second / (decimal)hertz
            : null;
    }

    public void ReadComment(NumberedLine line)
    {
        string comment = line.Text.Trim();
        IsRawData |= comment.StartsWith("#Digilent WaveForms Logic Analyzer Raw Data", StringComparison.Ordinal);
        if (ChannelList().Match(comment) is { Success: true } list)
        {
            ChannelNames = list.Groups[1].Value.TrimEnd(',', ';').Split(',', StringSplitOptions.TrimEntries);
        }
        else if (Rate().Match(comment) is { Success: true } rate)
        {
            string stated = rate.Groups[1].Value.Trim();
            decimal period = PeriodOfRate(stated)
                ?? throw text.Fault(line.Number, $"{Names.Quote(stated)} is not a sample rate from 1 Hz to 1000 GHz.");
            SamplePeriod = period > 0 ? period : SamplePeriod;
            IsFromSigrok = comment[0] != '#' || comment.StartsWith("# Samplerate", StringComparison.Ordinal);
        }
    }

    /// <summary>
    /// Takes a row such as "Sample Interval, CH1:4e-08". Settings that say nothing of time are passed over.
    /// </summary>
    public void ReadSetting(string name, string value)
    {
        switch (name.TrimStart('#').Trim().ToUpperInvariant())
        {
            case "SAMPLE INTERVAL" when Intervals(value).ToList() is [_, ..] intervals:
                SamplePeriod = intervals.Max() * Second;
                break;
            case "SAMPLE RATE" when CellValues.TryNumber(value, out decimal hertz) && hertz is >= 1 and <= Second:
                SamplePeriod = Second / hertz;
                break;
            case "HORIZONTAL UNITS":
                // Some scopes name the unit of their screen here, while the column holds seconds. Only seconds are
                // sure.
                CountsSeconds |= Names.Same(value, "s");
                break;
            case var model when model.StartsWith("LECROY", StringComparison.Ordinal):
                CountsSeconds = true;
                break;
        }
    }

    private static IEnumerable<decimal> Intervals(string value)
    {
        foreach (Match match in NumberAfterName().Matches(value.Replace(',', '.')))
        {
            if (
                decimal.TryParse(match.ValueSpan, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal seconds)
                && seconds is >= 1e-12m and <= 1
            )
            {
                yield return seconds;
            }
        }
    }

    [GeneratedRegex(@"^[;#]\s*Channels \(\d+/\d+\):(.*)")]
    private static partial Regex ChannelList();

    [GeneratedRegex(
        @"^(?:(?:[;#]\s*|META )sample ?rate:|Acquisition with \d+/\d+ channels at)((?:[^,;]|,\d)+)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Rate();

    // A number of seconds, alone or after a channel's name and a colon.
    [GeneratedRegex(@"(?<=^|:\s?)\+?[0-9.]+(?:[eE][-+]?[0-9]+)?(?=$|\s+\w+:)")]
    private static partial Regex NumberAfterName();
}
