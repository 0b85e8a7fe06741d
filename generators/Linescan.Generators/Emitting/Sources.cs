using Linescan.Generators.Describing;

namespace Linescan.Generators.Emitting;

internal sealed record Source(string HintName, string Text);

internal static class Sources
{
    public static IEnumerable<Source> Of(Solution solution, TypeNames names, Hosts hosts, Sharing sharing)
    {
        var placement = names.Placements.First(candidate => candidate.Path == solution.Unit.File.Path);
        if (placement.Sensor is { } sensor && SensorEmitter.Emit(solution.Sensor!, names, sharing) is { } text)
        {
            yield return new Source(Hint(names.Namespace, sensor.Name), text);
        }

        if (placement.DriverNamespace is { } space)
        {
            var driver = new DriverEmitter(solution, names, space, hosts, sharing);
            yield return new Source(Hint(space, driver.Name), driver.Emit());
        }
    }

    // Type names are unique in any letter case, so these are too.
    private static string Hint(string space, string type) => $"{space.Replace("@", "")}.{type}.g.cs";
}
