using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Linescan.Compiler;
using Linescan.Compiler.Reading;
using Linescan.Generators.Describing;
using Microsoft.CodeAnalysis;

namespace Linescan.Generators.Analyzers;

/// <summary>Finds the rig behind a generated type. No file is read until some code needs it.</summary>
internal sealed class ProjectRigs(Compilation compilation, INamedTypeSymbol marker, List<AdditionalText> definitions)
{
    private const string LineSuffix = "Line";

    // An IDE makes a compilation for each keystroke but keeps its files, so what was solved hangs on the file.
    private static readonly ConditionalWeakTable<AdditionalText, StrongBox<SolvedRig?>> Solved = new();

    private readonly ConcurrentDictionary<AdditionalText, SolvedRig?> _current = new();

    private IEnumerable<AdditionalText> RigFiles => definitions.Where(IsRig);

    public static ProjectRigs? Of(Compilation compilation, IEnumerable<AdditionalText> files)
    {
        var definitions = files
            .Where(file => DefinitionFiles.KindOf(file.Path) is not null)
            .GroupBy(file => file.Path)
            .Select(same => same.First())
            .ToList();
        return
            definitions.Exists(IsRig)
            && compilation.GetTypeByMetadataName("Linescan.GeneratedFromRigAttribute") is { } marker
            ? new ProjectRigs(compilation, marker, definitions)
            : null;
    }

    public IEnumerable<SolvedRig> All(CancellationToken cancellation) =>
        RigFiles.Select(file => Read(file, cancellation)).OfType<SolvedRig>();

    public SolvedRig? OfDriver(ITypeSymbol? driver, CancellationToken cancellation)
    {
        if (
            driver is null
            || !SymbolEqualityComparer.Default.Equals(driver.ContainingAssembly, compilation.Assembly)
            || driver
                .GetAttributes()
                .FirstOrDefault(attribute => SymbolEqualityComparer.Default.Equals(attribute.AttributeClass, marker))
                ?.ConstructorArguments.FirstOrDefault()
                .Value
                is not string name
        )
        {
            return null;
        }

        var named = RigFiles.Where(file => FromEnd(file, 0) == name).ToList();
        var matches =
            named.Count > 1
                ? named.FindAll(file => Identifiers.Pascal(FromEnd(file, 1)) == driver.ContainingNamespace.Name)
                : named;
        return matches.Count == 1 ? Read(matches[0], cancellation) : null;
    }

    public SolvedRig? OfLine(ITypeSymbol? line, CancellationToken cancellation) =>
        line is { BaseType.Name: LineSuffix } && line.Name.EndsWith(LineSuffix, StringComparison.Ordinal)
            ? OfDriver(
                line.ContainingNamespace.GetTypeMembers(line.Name.Substring(0, line.Name.Length - LineSuffix.Length))
                    .FirstOrDefault(),
                cancellation
            )
            : null;

    private static bool IsRig(AdditionalText file) => DefinitionFiles.KindOf(file.Path) == DefinitionKind.Rig;

    private static string FromEnd(AdditionalText file, int steps) =>
        file.Path.Split('/', '\\').AsEnumerable().Reverse().ElementAtOrDefault(steps) ?? "";

    private SolvedRig? Read(AdditionalText file, CancellationToken cancellation) => _current.GetOrAdd(file, _ =>
        {
            SourceFile Text(AdditionalText text) => ProjectFiles.Read(text, cancellation);
            var (unit, kept) = (Unit.Gather(Text(file), definitions.Select(Text)), Solved.GetOrCreateValue(file));
            return kept.Value is { } earlier && earlier.Unit == unit ? earlier : kept.Value = SolvedRig.Of(unit);
        });
}
