using Linescan.Compiler;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Reading;
using Microsoft.CodeAnalysis.CSharp;
using Finding = Linescan.Compiler.Diagnostics.Diagnostic;

namespace Linescan.Generators.Describing;

/// <summary>The versions of C# that generated code needs. Linescan.targets has the one for drivers too.</summary>
internal static class Language
{
    // A driver's program sets init-only properties.
    private const LanguageVersion ForDrivers = LanguageVersion.CSharp9;

    // A sensor's class has a switch expression and nullable annotations.
    private const LanguageVersion ForSensors = LanguageVersion.CSharp8;

    /// <summary>The one error for a project whose C# is too old for its files, or null.</summary>
    public static Finding? Refusal(IEnumerable<SourceFile> files, LanguageVersion version)
    {
        var neediest = files
            .OrderByDescending(NeededBy)
            .ThenBy(file => file.Path, StringComparer.Ordinal)
            .FirstOrDefault();
        if (neediest is null || version >= NeededBy(neediest))
        {
            return null;
        }

        var needed = NeededBy(neediest).ToDisplayString();
        return Finding.At(
            Rules.OldLanguage,
            new Place(neediest, 0, 0),
            $"The code for this file needs C# {needed}, but the project uses C# {version.ToDisplayString()}. "
                + $"Remove LangVersion from the project file, or set it to {needed} or later."
        );
    }

    private static LanguageVersion NeededBy(SourceFile file) =>
        DefinitionFiles.KindOf(file.Path) switch
        {
            DefinitionKind.Rig => ForDrivers,
            DefinitionKind.Sensor => ForSensors,
            _ => LanguageVersion.CSharp1,
        };
}
