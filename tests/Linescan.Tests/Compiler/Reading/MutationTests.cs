using Linescan.Compiler;
using Linescan.Compiler.Reading;

namespace Linescan.Tests.Compiler.Reading;

public class MutationTests
{
    [Theory]
    [InlineData("sensor", 120)]
    [InlineData("converter", 300)]
    [InlineData("buffer", 200)]
    [InlineData("host", 200)]
    [InlineData("rig", 300)]
    public async Task A_mutated_definition_is_read_or_refused_without_an_exception(string kind, int count)
    {
        var (files, refused) = (
            DefinitionFiles.BuiltIn.OfKind(Enum.Parse<DefinitionKind>(kind, ignoreCase: true)).ToList(),
            0
        );
        await Task.Run(() =>
            {
                for (var seed = 0; seed < count; seed++)
                {
                    var file = files[seed % files.Count];
                    var json = DefinitionMutator.Parse(file.Text);
                    var change = new DefinitionMutator(new Random(seed)).Mutate(json);
                    var error = Record.Exception(() =>
                        refused += UserFiles.Faults(new SourceFile(file.Path, json.ToJsonString())).Count > 0 ? 1 : 0
                    );
                    Assert.True(error is null, $"{file.Path} with {change}: {error}");
                }
            })
            .WaitAsync(TimeSpan.FromMinutes(5));

        // Both outcomes must occur, or the mutations never got past the first check.
        Assert.InRange(refused, 1, count - 1);
    }
}
