using Linescan.Compiler;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Json;
using Linescan.Compiler.Reading;

namespace Linescan.Loading;

/// <summary>A definition that the user named, with the others that it may refer to.</summary>
internal sealed record NamedDefinition(SourceFile File, DefinitionKind Kind, Catalog Catalog);

/// <summary>Finds definitions on the disk and among the built-in ones.</summary>
internal static class DefinitionFinder
{
    // Enough for the longest definition in UTF-32, so that the parser is the one to refuse a longer file.
    private const int MostBytes = 4 * (JsonParser.MaxCharacters + 2);

    // These bound the search where a project's folder holds far more than a project.
    private const int MostNeighbours = 1000;
    private const int DeepestFolder = 8;

    /// <summary>
    /// Takes a path, or else the name of a definition of one of the kinds. A file with no known ending counts as the
    /// first kind.
    /// </summary>
    public static NamedDefinition? Find(string pathOrName, DiagnosticBag diagnostics, params DefinitionKind[] kinds)
    {
        ArgumentNullException.ThrowIfNull(pathOrName);
        var builtIn = kinds.SelectMany(DefinitionFiles.BuiltIn.OfKind).ToList();
        var known = builtIn.Find(file =>
            Names.Same(DefinitionFiles.NameOf(file), pathOrName) || Names.Same(file.Path, pathOrName)
        );
        if (known is not null && !File.Exists(pathOrName))
        {
            return new NamedDefinition(known, DefinitionFiles.KindOf(known.Path)!.Value, new Catalog([], diagnostics));
        }

        var (own, fault) = Read(pathOrName);
        if (own is null)
        {
            bool looksLikeName = pathOrName.IndexOfAny(['/', '\\', '.']) < 0 && !Directory.Exists(pathOrName);
            return Refuse(
                looksLikeName
                    ? "There is no such file, and nothing built in has that name. "
                        + $"{Names.Offer(pathOrName, builtIn.Select(DefinitionFiles.NameOf))}"
                    : $"The file cannot be read: {fault}."
            );
        }

        var kind = DefinitionFiles.KindOf(pathOrName) ?? kinds[0];
        if (!kinds.Contains(kind))
        {
            return Refuse($"This file defines a {kind.Noun()}, but a {kinds[0].Noun()} is needed.");
        }

        var others = Neighbours(pathOrName)
            .Where(path => Path.GetFullPath(path) != Path.GetFullPath(pathOrName))
            .Select(path => Read(path).File)
            .OfType<SourceFile>();
        return new NamedDefinition(own, kind, new Catalog([own, .. others], diagnostics));

        NamedDefinition? Refuse(string message)
        {
            diagnostics.Add(Rules.Unreadable, new Place(new SourceFile(pathOrName, ""), 0, 0), message);
            return null;
        }
    }

    /// <summary>
    /// The findings as a user sees them: one in a built-in file, which nobody can open, moves to the file that was
    /// named.
    /// </summary>
    public static IReadOnlyList<DefinitionDiagnostic> Findings(DiagnosticBag diagnostics, NamedDefinition? named) =>
        [
            .. diagnostics.Items.Select(finding =>
                DefinitionDiagnostic.From(named is null ? finding : finding.SeenFrom(named.File))
            ),
        ];

    private static (SourceFile? File, string? Fault) Read(string path)
    {
        try
        {
            using var stream = File.OpenRead(path);
            bool knowsLength = stream.CanSeek && stream.Length > 0;
            var bytes = new byte[knowsLength ? Math.Min(stream.Length, MostBytes) : MostBytes];
            int count = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            return (SourceFile.Decode(path, bytes[..count]), null);
        }
        catch (Exception error) when (FileFailure.IsFromFileSystem(error) || error is ArgumentException)
        {
            return (null, Directory.Exists(path) ? "it is a folder" : FileFailure.CauseOf(error));
        }
    }

    /// <summary>
    /// The definitions that a build would see: those of the project that holds the file, or else those beside it.
    /// </summary>
    private static IEnumerable<string> Neighbours(string path)
    {
        var folder = new FileInfo(path).Directory!;
        var listing = new EnumerationOptions
        {
            MatchCasing = MatchCasing.CaseInsensitive,
            AttributesToSkip = FileAttributes.Hidden,
        };
        var project = folder;
        while (project is not null && !project.EnumerateFiles("*.csproj", listing).Any())
        {
            project = project.Parent;
        }

        listing.RecurseSubdirectories = project is not null;
        listing.MaxRecursionDepth = DeepestFolder;
        string root = (project ?? folder).FullName;
        string TopFolderOf(string file) => Path.GetRelativePath(root, file).Split(Path.DirectorySeparatorChar)[0];

        // A build's output holds copies of the project's files, which would count as rivals.
        return Directory
            .EnumerateFiles(root, "*.json", listing)
            .Where(file => DefinitionFiles.KindOf(file) is not null && TopFolderOf(file) is not ("bin" or "obj"))
            .Take(MostNeighbours)
            .Order(StringComparer.Ordinal)
            .Select(file => Path.IsPathRooted(path) ? file : Path.GetRelativePath(".", file));
    }
}
