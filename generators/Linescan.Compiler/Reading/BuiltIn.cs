using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;

namespace Linescan.Compiler.Reading;

/// <summary>The definitions that come with Linescan.</summary>
internal static class BuiltIn
{
    public static IEnumerable<Sensor> Sensors =>
        DefinitionFiles.BuiltIn.OfKind(DefinitionKind.Sensor).Select(file => NewCatalog().Sensor(file)!);

    public static IEnumerable<Rig> Rigs =>
        DefinitionFiles.BuiltIn.OfKind(DefinitionKind.Rig).Select(file => NewCatalog().Rig(file)!);

    public static IEnumerable<string> Names(DefinitionKind kind) =>
        DefinitionFiles.BuiltIn.OfKind(kind).Select(DefinitionFiles.NameOf);

    /// <summary>
    /// A built-in file cannot be opened, so a finding in one moves to the start of the user's file that led there.
    /// </summary>
    public static Diagnostic SeenFrom(this Diagnostic finding, SourceFile own) =>
        finding.File != own.Path && DefinitionFiles.BuiltIn.Any(builtIn => builtIn.Path == finding.File)
            ? Diagnostic.At(
                finding.Rule,
                new Place(own, 0, 0),
                FormattableString.Invariant(
                    $"{finding.Message} (From line {finding.Line} of the built-in {finding.File}.)"
                )
            )
            : finding;

    private static Catalog NewCatalog() => new([], new DiagnosticBag());
}
