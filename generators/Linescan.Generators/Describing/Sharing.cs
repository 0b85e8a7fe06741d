using Linescan.Compiler;
using Linescan.Compiler.Diagnostics;
using Microsoft.CodeAnalysis;
using Finding = Linescan.Compiler.Diagnostics.Diagnostic;

namespace Linescan.Generators.Describing;

/// <summary>
/// How the types that a project asks for stand to those of the same names in the libraries that it refers to.
/// </summary>
/// <param name="Shared">The full names of the types that a library supplies, and so are not generated.</param>
/// <param name="Diagnostics">One for each type that is generated although a library has its name.</param>
internal sealed record Sharing(EquatableList<string> Shared, EquatableList<Finding> Diagnostics)
{
    public bool HidesTypes => Diagnostics.Count > 0;

    public static Sharing Decide(TypeNames names, Compilation compilation)
    {
        var decider = new Decider(names, compilation);
        foreach (var placement in names.Placements)
        {
            decider.Decide(placement);
        }

        return new Sharing(
            new EquatableList<string>(decider.Shared),
            new EquatableList<Finding>(decider.Diagnostics.Items)
        );
    }

    public bool Shares(string space, string type) => Shared.Contains($"{space}.{type}");

    private sealed class Decider(TypeNames names, Compilation compilation)
    {
        public List<string> Shared { get; } = [];

        public DiagnosticBag Diagnostics { get; } = new();

        public void Decide(Placement placement)
        {
            if (placement.Sensor is { } sensor)
            {
                var sharesModes = TryShare(placement, names.Namespace, sensor.Name + "Mode", theirs =>
                    HasModes(theirs, sensor) ? null : "it has other modes"
                );
                TryShare(placement, names.Namespace, sensor.Name, theirs => !sharesModes ? "its mode enum is not shared"
                    : FingerprintOf(theirs) != sensor.Fingerprint ? "it states other facts"
                    : null);
            }

            if (placement is { DriverNamespace: { } space, Driver: { } driver })
            {
                foreach (var type in new[] { driver, driver + "Line" })
                {
                    TryShare(placement, space, type, _ => "each rig has a driver of its own");
                }
            }
        }

        private static bool HasModes(INamedTypeSymbol type, SensorTypes sensor) =>
            type.TypeKind == TypeKind.Enum
            && type.GetMembers()
                .OfType<IFieldSymbol>()
                .Where(member => member.HasConstantValue)
                .Select(member => (member.Name, member.ConstantValue as int?))
                .SequenceEqual(sensor.Modes.Select((mode, number) => (mode, (int?)number)));

        private static string? FingerprintOf(INamedTypeSymbol type) =>
            type.GetAttributes()
                .FirstOrDefault(attribute => attribute.AttributeClass?.Name == "GeneratedFromSensorAttribute")
                ?.ConstructorArguments.FirstOrDefault()
                .Value as string;

        /// <summary>
        /// Takes a library's type if it can stand in for the project's own, and otherwise says why not.
        /// </summary>
        private bool TryShare(
            Placement placement,
            string space,
            string type,
            Func<INamedTypeSymbol, string?> difference
        )
        {
            var visible = VisibleTypes(space, type);
            var imported = visible.FindAll(found =>
                !SymbolEqualityComparer.Default.Equals(found.ContainingAssembly, compilation.Assembly)
            );
            if (imported.Count == 0)
            {
                return false;
            }

            var obstacle =
                imported.Count > 1 ? "C# cannot choose between theirs"
                : visible.Count > imported.Count ? "this project declares a part of it"
                : names.Visibility == "public" && imported[0].DeclaredAccessibility != Accessibility.Public
                    ? "it is internal, and this project's types are public"
                : difference(imported[0]);
            if (obstacle is null)
            {
                Shared.Add($"{space}.{type}");
                return true;
            }

            var libraries = Names.List(
                imported.Select(found => found.ContainingAssembly.Name).OrderBy(name => name, StringComparer.Ordinal)
            );
            Diagnostics.Add(
                Rules.TypeHidden,
                new Place(new SourceFile(placement.Path, ""), 0, 0),
                $"{space}.{type} is also in {libraries}, but is not shared: {obstacle}. "
                    + "Here the name means this project's type. To name both, "
                    + "give one project another LinescanNamespace."
            );
            return false;
        }

        // The compilation's global namespace merges the project with every reference that has no alias.
        private List<INamedTypeSymbol> VisibleTypes(string space, string type)
        {
            var scope = space
                .Split('.')
                .Aggregate<string, INamespaceSymbol?>(compilation.GlobalNamespace, (outer, name) =>
                    outer?.GetMembers(name.TrimStart('@')).OfType<INamespaceSymbol>().FirstOrDefault()
                );
            return scope is null
                ? []
                :
                [
                    .. scope
                        .GetTypeMembers(type, arity: 0)
                        .Where(found => compilation.IsSymbolAccessibleWithin(found, compilation.Assembly)),
                ];
        }
    }
}
