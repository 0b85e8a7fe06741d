using Linescan.Generators;
using Linescan.Generators.Describing;
using Linescan.Tests.Support;
using IncrementalStepRunReason = Microsoft.CodeAnalysis.IncrementalStepRunReason;

namespace Linescan.Tests.Generators;

public class IncrementalTests
{
    private const string Scanner = "/p/scanner.rig.json",
        Gauge = "/p/gauge.rig.json",
        Sensor = "/p/Mine.sensor.json";

    private static readonly GeneratorRun First = GeneratorRun.Of(
        "class A { }",
        (Scanner, TestRigs.Extending("ilx724ka-pi5", "")),
        (Gauge, TestRigs.Extending("ilx511-pi5", "\"sensor\": \"Mine\"")),
        (Sensor, TestRigs.Extending("ILX511", ""))
    );

    [Fact]
    public void A_csharp_edit_reruns_no_solver_and_writes_no_source()
    {
        var run = First.WithCode("class B { }");
        Assert.All(new[] { Steps.ReadFile, Steps.Gather, Steps.Solve, Steps.Emit }, step =>
            Assert.All(run.Result.TrackedSteps[step].SelectMany(ran => ran.Outputs), output =>
                Assert.Equal(IncrementalStepRunReason.Cached, output.Reason)
            )
        );
    }

    [Fact]
    public void A_rig_edit_reruns_only_that_rig() =>
        Assert.Equal(
            [Scanner],
            Solved(First.WithFile(Scanner, TestRigs.Extending("ilx724ka-pi5", "\"pixelRate\": \"1 MHz\"")))
        );

    [Fact]
    public void A_sensor_edit_reruns_the_sensor_and_the_rigs_that_use_it()
    {
        var run = First.WithFile(Sensor, TestRigs.Extending("ILX511", "\"layout\": { \"effective\": 1024 }"));
        Assert.Equal([Gauge, Sensor], Solved(run));
        Assert.Contains("PixelsPerLine = 1024;", run.Source("Gauge"), StringComparison.Ordinal);
    }

    [Fact]
    public void Removing_or_renaming_a_file_leaves_nothing_stale()
    {
        static IEnumerable<string> Types(GeneratorRun run) =>
            run.Result.GeneratedSources.Select(source => source.HintName.Split('.')[^3]).Order();
        Assert.Equal(["Gauge", "ILX724KA", "Mine", "Scanner"], Types(First));
        Assert.Equal(["Gauge", "Mine"], Types(First.WithFile(Scanner, null)));
        Assert.Equal(
            ["Gauge", "ILX724KA", "Mine", "Other"],
            Types(First.WithFile(Scanner, TestRigs.Extending("ilx724ka-pi5", ""), "/p/other.rig.json"))
        );

        var orphaned = First.WithFile(Sensor, null);
        Assert.Equal(["ILX724KA", "Scanner"], Types(orphaned));
        Assert.Equal("LS1006", Assert.Single(orphaned.Errors).Id);
    }

    [Fact]
    public void The_solver_stops_when_cancelled()
    {
        var unit = Unit.Gather(new Linescan.Compiler.SourceFile(Scanner, TestRigs.Extending("ilx724ka-pi5", "")), []);
        Assert.Throws<OperationCanceledException>(() => Solution.Of(unit, new CancellationToken(canceled: true)));
    }

    private static List<string> Solved(GeneratorRun run) =>
        [
            .. run
                .Result.TrackedSteps[Steps.Solve]
                .SelectMany(ran => ran.Outputs)
                .Where(output => output.Reason != IncrementalStepRunReason.Cached)
                .Select(output => ((Solution)output.Value).Unit.File.Path),
        ];
}
