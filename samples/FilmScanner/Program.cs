// Scans a 35 mm colour negative at 4800 dpi to a positive TIFF: on the simulator, or with --pi on the rig in
// film-scanner.rig.json.
using Linescan;
using Linescan.Drivers;
using Linescan.Imaging;
using Linescan.Simulation;

bool onPi = args.Contains("--pi");
string path = args.FirstOrDefault(argument => argument != "--pi") ?? "positive.tif";

// 36 x 24 mm, under the middle of the sensor. The simulator would take minutes over that, so it gets a strip.
const int FrameWidth = 6803;
var frame = new Crop((FilmScanner.PixelsPerLine - FrameWidth) / 2, 0, FrameWidth, onPi ? 4535 : 24);
int referenceLines = onPi ? 32 : 6;
var film = new FilmNegative();

using var cancellation = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    press.Cancel = true;
    cancellation.Cancel();
};

try
{
    using var output = ImageFile.Create(path);
    using var scanner = onPi ? FilmScanner.Open() : FilmScanner.Simulate();

    Show(UniformPicture.Black, "Turn the lamp off");
    var dark = Reference.Measure(scanner, referenceLines, cancellation.Token);

    // White taken through the film's base takes its orange mask out of the picture.
    Show(new Negative(new UniformPicture(0), frame, film), "Turn the lamp on, behind unexposed film");
    var white = Reference.Measure(scanner, referenceLines, cancellation.Token);

    Show(
        new Negative(new TestChart(frame.Width, frame.Height), frame, film),
        "Put the negative in, and start the carriage"
    );
    var options = new ImageOptions { Crop = frame, Negative = film };
    var report = PageScan.Save(
        scanner,
        Calibration.From(dark, white),
        frame.Height,
        output,
        options,
        cancellation: cancellation.Token
    );
    Console.WriteLine(
        $"Wrote {path}: {report.Image.Width} x {report.Image.Height} at {report.Image.DotsPerInch} dpi, {report.LostLines.Count} lines lost."
    );
    return report.IsClean ? 0 : 1;

    void Show(IPicture scene, string request)
    {
        if (scanner.Simulator is { } simulator)
        {
            simulator.Scene = scene;
            return;
        }

        Console.Write($"{request}, then press Enter. ");
        Task.Run(Console.ReadLine).Wait(cancellation.Token);
    }
}
catch (Exception failure) when (failure is LinescanException or OperationCanceledException)
{
    Console.Error.WriteLine(failure.Message);
    return 1;
}
