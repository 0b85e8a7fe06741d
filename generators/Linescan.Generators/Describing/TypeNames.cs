using Linescan.Compiler;
using Linescan.Compiler.Diagnostics;

namespace Linescan.Generators.Describing;

/// <summary>Where one file's driver goes, and its sensor's types if it is the file that brings them.</summary>
internal sealed record Placement(string Path, string? DriverNamespace, string? Driver, SensorTypes? Sensor);

/// <summary>Settles the names of all generated types, since two files can ask for the same one.</summary>
internal sealed record TypeNames(
    string Namespace,
    string Visibility,
    EquatableList<Placement> Placements,
    EquatableList<Diagnostic> Diagnostics
)
{
    public static TypeNames Assign(EquatableList<Claim> all, ProjectOptions options)
    {
        var diagnostics = new DiagnosticBag();
        var claims = all.Distinct().OrderBy(claim => claim.Path, StringComparer.Ordinal).ToList();
        void Report(Rule rule, Claim claim, string message) =>
            diagnostics.Add(rule, new Place(new SourceFile(claim.Path, ""), 0, 0), message);
        var root = string.Join(".", options.Namespace.Split('.').Select(Identifiers.Verbatim));
        if (
            !Names.Same(options.Visibility, "public")
            && !Names.Same(options.Visibility, "internal")
            && claims.Count > 0
        )
        {
            Report(
                Rules.BadValue,
                claims[0],
                $"The project's LinescanVisibility is {Names.Quote(options.Visibility)}. Choose public or internal."
            );
        }

        var taken = new Dictionary<string, string>(Names.Comparer);
        bool Take(Claim claim, string space, params string[] types)
        {
            var clash = types.FirstOrDefault(type => taken.ContainsKey($"{space}.{type}"));
            if (clash is not null)
            {
                Report(
                    Rules.Duplicate,
                    claim,
                    $"This file and {taken[$"{space}.{clash}"]} both give a type named {clash}. Rename one of them."
                );
            }

            types.Where(_ => clash is null).ForEach(type => taken[$"{space}.{type}"] = claim.Path);
            return clash is null;
        }

        var sensorOwners = claims
            .Where(claim => claim.Sensor is not null)
            .GroupBy(claim => claim.Sensor, Names.Comparer)
            .Select(users => users.OrderByDescending(claim => claim.DefinesSensor).First())
            .Where(claim =>
                Take(claim, root, Identifiers.Sensor(claim.Sensor!), Identifiers.Sensor(claim.Sensor!) + "Mode")
            )
            .ToList();
        string? Place(Claim claim)
        {
            var driver = Identifiers.Driver(claim.Rig!, claim.Sensor!);

            // Rigs of one name in different folders are told apart by the folder.
            var space =
                claims.Count(other => Names.Same(other.Rig, claim.Rig)) > 1
                    ? $"{root}.{Identifiers.Pascal(FolderOf(claim.Path))}"
                    : root;
            return Take(claim, space, driver, driver + "Line") ? space : null;
        }

        var placements = claims.Select(claim => new Placement(
            claim.Path,
            claim.Rig is null ? null : Place(claim),
            claim.Rig is null ? null : Identifiers.Driver(claim.Rig, claim.Sensor!),
            sensorOwners.Contains(claim) ? claim.SensorTypes : null
        ));
        return new TypeNames(
            root,
            Names.Same(options.Visibility, "internal") ? "internal" : "public",
            new EquatableList<Placement>(placements),
            new EquatableList<Diagnostic>(diagnostics.Items)
        );
    }

    private static string FolderOf(string path) =>
        path.Split('/', '\\').AsEnumerable().Reverse().ElementAtOrDefault(1) ?? "";
}
