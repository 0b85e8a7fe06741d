using Linescan.Compiler;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Reading;

namespace Linescan.Benchmarks;

/// <summary>Each rig's and mode's fastest rate, beside the least of its sensor's, converter's and link's limits.</summary>
internal static class FastestRates
{
    public static void Run()
    {
        var modes = BuiltIn.Rigs.SelectMany(RigCompiler.Modes, (rig, mode) => RigCompiler.Compile(rig, new RigSettings { Mode = mode.Name }, new DiagnosticBag())!).ToList();
        static double Share(CompiledRig compiled) => 100 * compiled.Program.PixelRateHz / compiled.Rates.Bounds.Fastest.Hertz;
        modes.Where(compiled => Share(compiled) < 95).ToList().ForEach(compiled => Console.WriteLine($"{compiled.Title}: {Share(compiled):F0}%, limited by {compiled.Rates.LimitedBy}"));
    }
}
