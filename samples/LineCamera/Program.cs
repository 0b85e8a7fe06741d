// Takes a line for every four pulses of a belt's encoder, until the picture is full or the belt stops:
// on the simulator, or with --pi on the rig in line-camera.rig.json.
using Linescan;
using Linescan.Drivers;
using Linescan.Imaging;
using Linescan.Simulation;

const int Lines = 100;
var longestPause = TimeSpan.FromSeconds(2);
string path = args.FirstOrDefault(argument => argument != "--pi") ?? "belt.png";

try
{
    using var camera = args.Contains("--pi")
        ? LineCamera.Open()
        : LineCamera.Simulate(new TestChart(LineCamera.PixelsPerLine, Lines));

    // The simulated belt stops early, after 37 lines.
    camera.Simulator?.TriggerPulses = 37 * 4;

    var (rows, lost) = (new List<ReadOnlyMemory<ushort>>(), 0);
    using var beltStopped = new CancellationTokenSource();
    Console.WriteLine("Waiting for the belt...");
    try
    {
        foreach (var line in camera.ReadLines(Lines, beltStopped.Token))
        {
            rows.Add(line.Gray.ToArray());
            lost += line.Status == LineStatus.Lost ? 1 : 0;
            beltStopped.CancelAfter(longestPause);
        }
    }
    catch (OperationCanceledException)
    {
        Console.WriteLine($"The belt stopped after {rows.Count} of {Lines} lines.");
    }

    using var output = ImageFile.Create(path);
    var image = output.Write(new ImageLayout(LineCamera.PixelsPerLine, rows.Count, Channels: 1, Linear: true), rows);
    Console.WriteLine($"Wrote {path}: {image.Width} x {image.Height}, {lost} lines lost.");
    return lost == 0 ? 0 : 1;
}
catch (LinescanException failure)
{
    Console.Error.WriteLine(failure.Message);
    return 1;
}
