using Linescan.Compiler;
using Linescan.Generators.Describing;
using static Linescan.Generators.Emitting.CodeWriter;

namespace Linescan.Generators.Emitting;

/// <summary>
/// A driver's copy of every file that it was made from. The built-in ones are among them, since a newer runtime may
/// have other facts.
/// </summary>
internal static class DefinitionEmitter
{
    public static void Emit(CodeWriter code, Unit unit)
    {
        code.Doc(
            "The JSON that this driver was made from. It is read only when a setting changes, or by the simulator."
        );
        code.Line(
            "public static global::Linescan.RigDefinition Definition { get; } = new global::Linescan.RigDefinition("
        );
        code.Indented(() =>
        {
            WriteFiles(code, "files", unit.Others.Prepend(unit.File), tail: ",");
            WriteFiles(code, "builtIn", unit.BuiltInFiles(), tail: ");");
        });
    }

    private static void WriteFiles(CodeWriter code, string parameter, IEnumerable<SourceFile> files, string tail)
    {
        code.Open($"{parameter}: new (string, string)[]");
        foreach (var file in files)
        {
            // One literal for each file: a sum of its lines takes the C# compiler far longer.
            code.Line($"({Text(file.FileName)}, {Text(file.Text)}),");
        }

        code.Close(tail);
    }
}
