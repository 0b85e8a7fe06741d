using System.Text;
using Linescan.Compiler;
using Microsoft.CodeAnalysis.CSharp;

namespace Linescan.Generators.Describing;

/// <summary>Makes C# names of whatever users call their files, modes and pins.</summary>
internal static class Identifiers
{
    // A class cannot share its name with one of its members.
    private static readonly string[] DriverMembers =
    [
        "Definition",
        "DefaultProgram",
        "Open",
        "Simulate",
        "Simulator",
        "Mode",
        "ModeNames",
        "PixelsPerLine",
        "Gain",
        "Offset",
        "ClearingPulses",
        "Carriage",
        "Lamp",
        "MinPixelRateHz",
        "MaxPixelRateHz",
        "MinExposureSeconds",
        "MaxExposureSeconds",
        "MinGain",
        "MaxGain",
        "MaxOffsetVolts",
        .. from colour in new[] { "Red", "Green", "Blue" }
        from setting in new[] { "Exposure", "Gain", "Offset" }
        select colour + setting,
    ];

    private static readonly string[] SensorMembers = ["Pins", "Limits", "PixelsPerLine", "ModeNames", "NameOf"];

    /// <summary>
    /// "film-scanner" becomes FilmScanner, "600dpi" _600dpi, and ROG_R stays. No keyword starts with a capital.
    /// </summary>
    public static string Pascal(string text)
    {
        var name = new StringBuilder();
        var startsWord = true;
        foreach (var c in text)
        {
            var fits =
                (char.IsLetterOrDigit(c) && SyntaxFacts.IsIdentifierPartCharacter(c))
                || (c == '_' && name.Length > 0 && !text.Any(char.IsLower));
            name.Append(!fits ? "" : (startsWord ? char.ToUpperInvariant(c) : c).ToString());
            startsWord = !fits;
        }

        return name.Length == 0 ? "Unnamed"
            : SyntaxFacts.IsIdentifierStartCharacter(name[0]) ? name.ToString()
            : "_" + name;
    }

    /// <summary>Keeps a name that is already an identifier as it is written.</summary>
    public static string Verbatim(string text) =>
        !SyntaxFacts.IsValidIdentifier(text) ? Pascal(text)
        : SyntaxFacts.GetKeywordKind(text) == SyntaxKind.None ? text
        : "@" + text;

    public static string Sensor(string sensor) =>
        Pascal(sensor) is var name && SensorMembers.Contains(name) ? name + "Sensor" : name;

    public static string Driver(string rig, string sensor) =>
        Pascal(rig) is var name && (DriverMembers.Contains(name) || Names.Same(name, Sensor(sensor)))
            ? name + "Rig"
            : name;

    /// <summary>Names for a type's members, numbered where two would be the same.</summary>
    public static List<string> Members(IEnumerable<string> texts, string owner = "")
    {
        var taken = new HashSet<string>
        {
            owner,
            "Equals",
            "ToString",
            "GetType",
            "GetHashCode",
            "ReferenceEquals",
            "MemberwiseClone",
            "Finalize",
        };
        return
        [
            .. texts
                .Select(Pascal)
                .Select(name =>
                    Enumerable
                        .Range(1, int.MaxValue)
                        .Select(n => n == 1 ? name : FormattableString.Invariant($"{name}_{n}"))
                        .First(taken.Add)
                ),
        ];
    }
}
