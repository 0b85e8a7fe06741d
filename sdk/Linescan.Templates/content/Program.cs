// Scans a strip of a page to a TIFF: on the simulator, or with --pi on the rig in flatbed.rig.json.
using Linescan;
using Linescan.Imaging;
using Linescan.Simulation;
// The class made from flatbed.rig.json. The alias still finds it if a namespace of yours is called Flatbed.
using Driver = Linescan.Drivers.Flatbed;

const int Rows = 300;
string path = args.FirstOrDefault(argument => argument != "--pi") ?? "scan.tif";

using var cancellation = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    press.Cancel = true;
    cancellation.Cancel();
};

try
{
    using var output = ImageFile.Create(path);
    using var scanner = args.Contains("--pi") ? Driver.Open() : Driver.Simulate();

    Show(scanner, UniformPicture.Black, "Turn the lamp off");
    var dark = Reference.Measure(scanner, cancellation: cancellation.Token);
    Show(scanner, UniformPicture.White, "Turn the lamp on, over the white strip");
    var white = Reference.Measure(scanner, cancellation: cancellation.Token);
    Show(scanner, new TestChart(Driver.PixelsPerLine, Rows), "Start the carriage");

    Console.WriteLine(
        $"Scanning {Rows} lines of {Driver.PixelsPerLine} pixels at {scanner.PixelRate.Megahertz} MHz..."
    );
    var report = PageScan.Save(scanner, Calibration.From(dark, white), Rows, output, cancellation: cancellation.Token);
    Console.WriteLine(
        $"Wrote {path}: {report.Image.Width} x {report.Image.Height}, {report.LostLines.Count} lines lost."
    );
    return report.IsClean ? 0 : 1;
}
catch (Exception failure) when (failure is LinescanException or OperationCanceledException)
{
    Console.Error.WriteLine(failure.Message);
    return 1;
}

void Show(Driver scanner, IPicture scene, string request)
{
    if (scanner.Simulator is { } simulator)
    {
        simulator.Scene = scene;
        return;
    }

    Console.Write($"{request}, then press Enter. ");
    Task.Run(Console.ReadLine).Wait(cancellation.Token);
}
