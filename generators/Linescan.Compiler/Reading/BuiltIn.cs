using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;

namespace Linescan.Compiler.Reading;

/// <summary>The definitions that come with Linescan.</summary>
internal static class BuiltIn
{
    public static IEnumerable<Sensor> Sensors => DefinitionFiles.BuiltIn.OfKind(DefinitionKind.Sensor).Select(file => NewCatalog().Sensor(file)!);

    public static IEnumerable<Rig> Rigs => DefinitionFiles.BuiltIn.OfKind(DefinitionKind.Rig).Select(file => NewCatalog().Rig(file)!);

    public static IEnumerable<string> Names(DefinitionKind kind) => DefinitionFiles.BuiltIn.OfKind(kind).Select(DefinitionFiles.NameOf);

    private static Catalog NewCatalog() => new([], new DiagnosticBag());
}
