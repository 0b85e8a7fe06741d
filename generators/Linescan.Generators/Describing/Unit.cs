using Linescan.Compiler;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Reading;

namespace Linescan.Generators.Describing;

/// <summary>A definition file with the project's other files that it needs.</summary>
internal sealed record Unit(SourceFile File, EquatableList<SourceFile> Others)
{
    public DefinitionKind Kind => DefinitionFiles.KindOf(File.Path)!.Value;

    public static Unit Gather(SourceFile file, IEnumerable<SourceFile> project)
    {
        // A project may list a file twice, as when it adds one that the package has picked up already.
        var others = project
            .Where(other => other.Path != file.Path)
            .Distinct()
            .OrderBy(other => other.Path, StringComparer.Ordinal)
            .ToList();
        if (others.Count > 0)
        {
            var diagnostics = new DiagnosticBag();
            var catalog = new Catalog([file, .. others], diagnostics);
            Guard.Run(file, diagnostics, () => catalog.Check(file, DefinitionFiles.KindOf(file.Path)!.Value));

            // A misspelt name gets its suggestion from all the files.
            others = diagnostics.HasErrors ? others : [.. catalog.UsedFiles.Where(used => used != file)];
        }

        return new Unit(file, new EquatableList<SourceFile>(others));
    }

    public Catalog Catalog(DiagnosticBag diagnostics) => new([File, .. Others], diagnostics);

    /// <summary>The built-in definitions that the file names or extends, directly or not.</summary>
    public IEnumerable<SourceFile> BuiltInFiles()
    {
        var catalog = new Catalog([File, .. Others], new DiagnosticBag(), DefinitionFiles.BuiltIn);
        catalog.Check(File, Kind);
        return catalog.UsedBuiltInFiles;
    }
}

/// <summary>
/// A generator that throws loses all its output, so a fault of ours becomes a diagnostic on the one file.
/// </summary>
internal static class Guard
{
    public static void Run(SourceFile file, DiagnosticBag diagnostics, Action work)
    {
        try
        {
            work();
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            diagnostics.Add(
                Rules.Internal,
                new Place(file, 0, 0),
                $"Linescan failed on this file, which is a fault of its own: {failure.GetType().Name}: {failure.Message}"
            );
        }
    }
}
