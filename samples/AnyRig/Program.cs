// Checks the rig that the command line names, and scans a strip with it: on the simulator, or with --pi on this
// computer's pins.
// Usage: AnyRig [RIG [MODE]] [--pi], where RIG is a .rig.json file or a built-in name.
using Linescan;
using Linescan.Imaging;
using Linescan.RaspberryPi;
using Linescan.Simulation;

const int Rows = 64;
const string Output = "strip.png";
string[] words = [.. args.Where(argument => argument != "--pi")];

using var cancellation = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    press.Cancel = true;
    cancellation.Cancel();
};

try
{
    var overrides = new RigOverrides { Mode = words.ElementAtOrDefault(1) };
    var rig = CheckedRig.Load(words.FirstOrDefault() ?? "ilx511-pi5", overrides, cancellation.Token);
    Describe(rig);

    using var output = ImageFile.Create(Output);
    using var scanner = args.Contains("--pi") ? rig.Open() : rig.Simulate();
    var bench = new ScanBench(scanner, Ask);
    bench.CheckFits(Rows);
    var calibration = bench.TakeReferences(cancellation.Token);
    bench.ShowOriginal(new TestChart(scanner.Format.Width, Rows), "Put the original in place", cancellation.Token);

    var report = PageScan.Save(bench.MovingLines, calibration, Rows, output, cancellation: cancellation.Token);
    Console.WriteLine(
        $"Wrote {Output}: {report.Image.Width} x {report.Image.Height}, {report.LostLines.Count} lines lost."
    );
    return report.IsClean ? 0 : 1;
}
catch (Exception failure) when (failure is LinescanException or OperationCanceledException)
{
    // For a faulty rig, the message has a line for each error, with its file, place and cause.
    Console.Error.WriteLine(failure.Message);
    return 1;
}

static void Describe(CheckedRig rig)
{
    Console.WriteLine(rig.Title);
    foreach (var (name, value) in rig.Summary())
    {
        Console.WriteLine($"  {name}: {value}");
    }

    if (rig.Limits.MinBy(limit => limit.MarginNs ?? double.MaxValue) is { MarginNs: { } margin } tightest)
    {
        Console.WriteLine($"  Tightest limit: {tightest.Part} {tightest.Symbol}, with {margin} ns to spare");
    }

    foreach (var diagnostic in rig.Diagnostics)
    {
        Console.WriteLine(diagnostic);
    }
}

static void Ask(string request, CancellationToken cancellation)
{
    Console.Write($"{request}, then press Enter. ");
    Task.Run(Console.ReadLine, CancellationToken.None).Wait(cancellation);
}
