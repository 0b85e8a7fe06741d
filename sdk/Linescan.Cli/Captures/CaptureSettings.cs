using System.Text.RegularExpressions;
using Linescan.Compiler;
using Linescan.Compiler.Units;

namespace Linescan.Cli.Captures;

/// <summary>What sigrok says of a capture in comments.</summary>
internal sealed partial class SigrokHeader
{
    public decimal? RateHz { get; private set; }

    public decimal? SamplePeriod => 1e12m / RateHz;

    public string[] ChannelNames { get; private set; } = [];

    public void Read(string comment, CaptureText text)
    {
        if (ChannelList().Match(comment) is { Success: true } list)
        {
            ChannelNames = list.Groups[1].Value.TrimEnd(',', ';').Split(',', StringSplitOptions.TrimEntries);
        }
        else if (Rate().Match(comment) is { Success: true } rate)
        {
            string stated = rate.Groups[1].Value.Trim();
            RateHz = !Quantity.TryParse(stated.EndsWith("Hz", StringComparison.OrdinalIgnoreCase) ? stated : stated + " Hz", Dimension.Frequency, out double hertz, out _) || hertz is > 1e12 or (not 0 and < 1)
                ? throw text.Fault($"{Names.Quote(stated)} is not a sample rate from 1 Hz to 1000 GHz.")
                : hertz == 0 ? RateHz : (decimal)hertz;
        }
    }

    [GeneratedRegex(@"^[;#]\s*Channels \(\d+/\d+\):(.*)")]
    private static partial Regex ChannelList();

    [GeneratedRegex(@"^(?:(?:[;#]\s*|META )sample ?rate:|Acquisition with \d+/\d+ channels at)((?:[^,;]|,\d)+)", RegexOptions.IgnoreCase)]
    private static partial Regex Rate();
}
