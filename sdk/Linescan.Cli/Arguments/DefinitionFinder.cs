using Linescan.Compiler;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Json;
using Linescan.Compiler.Reading;

namespace Linescan.Cli.Arguments;

/// <summary>A definition that the user named, with the others that it may refer to.</summary>
internal sealed record NamedDefinition(SourceFile File, DefinitionKind Kind, Catalog Catalog)
{
    /// <summary>The files on the disk that reading has needed so far.</summary>
    public IEnumerable<string> UsedPaths => Catalog.UsedFiles.Select(file => file.Path);

    public void Adopt(DiagnosticBag diagnostics) => diagnostics.Rewrite(finding => finding.SeenFrom(File));
}

/// <summary>Finds definitions on the disk and among the built-in ones.</summary>
internal static class DefinitionFinder
{
    // Enough for the longest definition in UTF-32, so that the parser is the one to refuse a longer file.
    private const int MostBytes = 4 * (JsonParser.MaxCharacters + 2);
    private const int MostNeighbours = 1000;

    /// <summary>Takes a path, or else the name of a definition of one of the kinds. A file with no known ending counts as the first kind.</summary>
    public static NamedDefinition? Find(string argument, DiagnosticBag diagnostics, params DefinitionKind[] kinds)
    {
        var builtIn = kinds.SelectMany(DefinitionFiles.BuiltIn.OfKind).ToList();
        if (!File.Exists(argument) && builtIn.Find(file => Names.Same(DefinitionFiles.NameOf(file), argument) || Names.Same(file.Path, argument)) is { } known)
        {
            return new NamedDefinition(known, DefinitionFiles.KindOf(known.Path)!.Value, new Catalog([], diagnostics));
        }

        var (own, fault) = Read(argument);
        var kind = DefinitionFiles.KindOf(argument) ?? kinds[0];
        if (own is null || !kinds.Contains(kind))
        {
            bool isName = argument.IndexOfAny(['/', '\\', '.']) < 0 && !Directory.Exists(argument);
            string message = own is not null ? $"This file defines a {kind.Noun()}, but a {kinds[0].Noun()} is needed."
                : isName ? $"There is no such file, and nothing built in has that name. {Names.Offer(argument, builtIn.Select(DefinitionFiles.NameOf))}"
                : $"The file cannot be read: {fault}.";
            diagnostics.Add(Rules.Unreadable, new Place(new SourceFile(argument, ""), 0, 0), message);
            return null;
        }

        var others = Neighbours(argument).Where(path => Path.GetFullPath(path) != Path.GetFullPath(argument)).Select(path => Read(path).File).OfType<SourceFile>();
        return new NamedDefinition(own, kind, new Catalog([own, .. others], diagnostics));
    }

    private static (SourceFile? File, string? Fault) Read(string path)
    {
        try
        {
            using var stream = File.OpenRead(path);
            var bytes = new byte[stream.CanSeek && stream.Length > 0 ? Math.Min(stream.Length, MostBytes) : MostBytes];
            return (SourceFile.Decode(path, bytes[..stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)]), null);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return (null, Directory.Exists(path) ? "it is a folder" : Imaging.FileFailure.CauseOf(error));
        }
    }

    /// <summary>The definitions that a build would see: those of the project that holds the file, or else those beside it.</summary>
    private static IEnumerable<string> Neighbours(string path)
    {
        var folder = new FileInfo(path).Directory!;
        var listing = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive, AttributesToSkip = FileAttributes.Hidden };
        var project = folder;
        while (project is not null && !project.EnumerateFiles("*.csproj", listing).Any())
        {
            project = project.Parent;
        }

        (listing.RecurseSubdirectories, listing.MaxRecursionDepth) = (project is not null, 8);
        string root = (project ?? folder).FullName;
        return Directory.EnumerateFiles(root, "*.json", listing)
            .Where(file => DefinitionFiles.KindOf(file) is not null && Path.GetRelativePath(root, file).Split(Path.DirectorySeparatorChar)[0] is not ("bin" or "obj"))
            .Take(MostNeighbours).Order(StringComparer.Ordinal)
            .Select(file => Path.IsPathRooted(path) ? file : Path.GetRelativePath(".", file));
    }
}
