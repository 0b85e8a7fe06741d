using Linescan.Generators.Describing;

namespace Linescan.Generators.Emitting;

internal sealed record Source(string HintName, string Text);

internal static class Sources
{
    public static IEnumerable<Source> Of(Solution solution, TypeNames names, Hosts hosts)
    {
        var placement = names.Placements.First(candidate => candidate.Path == solution.Unit.File.Path);
        if (placement.EmitsSensor)
        {
            yield return new Source(Hint(names.Namespace, Identifiers.Sensor(solution.Sensor!.Info.Name)), SensorEmitter.Emit(solution.Sensor, names));
        }

        if (placement.DriverNamespace is { } space)
        {
            var driver = new DriverEmitter(solution, names, space, hosts);
            yield return new Source(Hint(space, driver.Name), driver.Emit());
        }
    }

    // Type names are unique in any letter case, so these are too.
    private static string Hint(string space, string type) => $"{space.Replace("@", "")}.{type}.g.cs";
}
