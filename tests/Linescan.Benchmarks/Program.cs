using Linescan.Benchmarks;

var benchmarks = new Dictionary<string, Action>
{
    // These two report the process's peak memory, so they come before any that needs more.
    ["scan"] = SimulatedScan.Run,
    ["large"] = LargePicture.Run,
    ["correction"] = CorrectionSpeed.Run,
    ["arm64"] = Arm64Instructions.Run,
    ["recording"] = RecordingToTiff.Run,
    ["pio"] = PioSpeed.Run,
    ["rates"] = FastestRates.Run,
    ["generator"] = GeneratorCost.EachRig,
    ["rebuild"] = GeneratorCost.Rebuild,
    ["check"] = StartUp.Run,
    ["live"] = LivePage.Run,
    ["drain"] = DrainedStream.Run,
};

if (args is [Arm64Instructions.GuestArgument])
{
    Arm64Instructions.RunAsGuest();
    return 0;
}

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

Console.WriteLine("== targets");
Score.Summarize();
return 0;
