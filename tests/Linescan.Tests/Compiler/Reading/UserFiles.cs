using Linescan.Compiler;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Reading;

namespace Linescan.Tests.Compiler.Reading;

/// <summary>Makes and reads definitions as a user's project holds them.</summary>
internal static class UserFiles
{
    /// <summary>A file that extends another. The changes start at line 2, column 1.</summary>
    public static SourceFile Extending(string parent, string path, string changes = "") =>
        new(path, $"{{ \"formatVersion\": 1, \"extends\": \"{parent}\",\n{changes}\n}}");

    /// <summary>A file that extends a built-in one, which is given by its file name.</summary>
    public static SourceFile Changing(string builtIn, string changes) =>
        Extending(builtIn.Split('.')[0], "my" + builtIn[builtIn.IndexOf('.')..], changes);

    /// <summary>Reads the first file, with the others beside it.</summary>
    public static IReadOnlyList<Diagnostic> Faults(params SourceFile[] files)
    {
        var diagnostics = new DiagnosticBag();
        new Catalog(files, diagnostics).Check(files[0], DefinitionFiles.KindOf(files[0].Path)!.Value);
        return diagnostics.Items;
    }

    public static T Read<T>(Func<Catalog, SourceFile, T?> read, params SourceFile[] files)
        where T : class
    {
        var diagnostics = new DiagnosticBag();
        var definition = read(new Catalog(files, diagnostics), files[0]);
        Assert.Empty(diagnostics.Items);
        return Assert.IsType<T>(definition);
    }

    public static void IsAt(this Diagnostic fault, string id, int line, int column, string words)
    {
        Assert.Contains(words, fault.Message);
        Assert.Equal((id, line, column), (fault.Rule.Id, fault.Line, fault.Column));
    }
}
