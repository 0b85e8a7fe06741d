using Linescan.Benchmarks;

var benchmarks = new Dictionary<string, Action>
{
    ["scan"] = SimulatedScan.Run,
    ["large"] = LargePicture.Run,
    ["live"] = LivePage.Run,
    ["drain"] = DrainedStream.Run,
    ["generator"] = GeneratorCost.EachRig,
    ["rebuild"] = GeneratorCost.Rebuild,
};

if (args.Except(benchmarks.Keys).Any())
{
    Console.Error.WriteLine($"Name any of {string.Join(", ", benchmarks.Keys)}, or none to run all.");
    return 2;
}

foreach (var (name, run) in benchmarks.Where(benchmark => args is [] || args.Contains(benchmark.Key)))
{
    Console.WriteLine($"== {name}");
    run();
}

return 0;
