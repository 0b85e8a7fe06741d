using Linescan.Hosting;
using Linescan.Imaging;
using Linescan.Simulation;
using Linescan.Tests.Support;
using UnitsNet;

namespace Linescan.Tests.Imaging;

public sealed class ScanBenchTests : IDisposable
{
    private static readonly CheckedRig Rig = CheckedRig.Load("ilx511-pi5");

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void On_the_simulator_references_bring_a_quarter_of_white_to_a_quarter_of_the_range_and_nobody_is_asked()
    {
        using var scanner = Rig.Simulate();
        var bench = new ScanBench(scanner, (request, _) => Assert.Fail(request));
        var calibration = bench.TakeReferences();
        bench.ShowOriginal(new UniformPicture(0.25f), "Put the original in place");
        Assert.Equal(0.25, MeanLevel(bench, calibration), tolerance: 0.01);
    }

    [Fact]
    public void On_hardware_a_person_is_asked_for_darkness_white_and_the_original()
    {
        var simulator = new SimulatedHost(Rig.Definition);
        using var scanner = Rig.CreateScanner(new Hardware(simulator));
        IPicture[] scenes = [UniformPicture.Black, UniformPicture.White, new UniformPicture(0.5f)];
        var requests = new List<string>();
        var bench = new ScanBench(scanner, (request, _) =>
        {
            simulator.Scene = scenes[requests.Count];
            requests.Add(request);
        });

        var calibration = bench.TakeReferences();
        bench.ShowOriginal(UniformPicture.Black, "Load the film");
        Assert.Equal(["Turn the lamp off", "Turn the lamp on, over white", "Load the film"], requests);
        Assert.Equal(0.5, MeanLevel(bench, calibration), tolerance: 0.01);
    }

    [Fact]
    public void With_nobody_there_and_no_lamp_only_the_black_level_is_corrected()
    {
        using var scanner = Rig.CreateScanner(new Hardware(new SimulatedHost(Rig.Definition)));
        var bench = new ScanBench(scanner);
        Assert.Same(Calibration.BlackLevelOnly, bench.TakeReferences());
        Assert.StartsWith(
            "Calibration needs a person",
            Assert.Throws<LinescanException>(() => bench.Calibrate()).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_saved_calibration_holds_on_a_new_scanner_unless_an_override_contradicts_it()
    {
        string path = _folder.PathOf("calibration.json");
        using (var first = Rig.Simulate())
        {
            new ScanBench(first).Calibrate().Save(path);
        }

        using var scanner = Rig.Simulate();
        var bench = new ScanBench(scanner);
        var calibration = bench.LoadCalibration(path);
        bench.Show(CalibrationTarget.Gray);
        Assert.Equal(0.5, MeanLevel(bench, calibration), tolerance: 0.01);

        var longer = new RigOverrides { Exposure = Duration.FromMilliseconds(40) };
        string refusal = Assert.Throws<LinescanException>(() => bench.LoadCalibration(path, longer)).Message;
        Assert.StartsWith($"{path}: ", refusal, StringComparison.Ordinal);
        Assert.Contains("40 ms", refusal, StringComparison.Ordinal);
    }

    [Fact]
    public void A_scan_is_as_tall_as_its_scene_or_as_A4_and_needs_a_row()
    {
        using var scanner = Rig.Simulate();
        var bench = new ScanBench(scanner);
        Assert.Equal(3508, bench.DefaultRows(scanner.Format));
        Assert.Equal(20, bench.DefaultRows(scanner.Format, new TestChart(100, 20)));
        Assert.Equal(20, bench.CheckFits(20));
        Assert.Equal(
            "A scan needs at least one row.",
            Assert.Throws<LinescanException>(() => bench.CheckFits(0)).Message
        );
    }

    private static double MeanLevel(ScanBench bench, Calibration calibration) =>
        PageScan
            .ReadRows(bench.MovingLines, calibration, 1, new ImageOptions { Linear = true })
            .Select(row => row.Samples.ToArray().Average(sample => sample) / ushort.MaxValue)
            .Single();

    /// <summary>Hides the simulator, so that the bench cannot set its scene.</summary>
    private sealed class Hardware(SimulatedHost simulator) : ILineHost
    {
        public IHostRun Start(RunRequest request) => simulator.Start(request);

        public void Dispose() => simulator.Dispose();
    }
}
