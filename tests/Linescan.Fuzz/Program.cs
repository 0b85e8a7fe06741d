// Feeds afl-fuzz's inputs to the tool. The first byte says what kind of file the rest is. Any exception is a finding.
using Linescan.Cli;
using Linescan.Cli.Interaction;

string folder = Directory.CreateTempSubdirectory("linescan-").FullName;
(string File, string[] Command)[] kinds =
[
    ("a.rig.json", ["check"]),
    ("a.sensor.json", ["describe"]),
    ("a.converter.json", ["describe"]),
    ("capture", ["verify", "TCD1304"]),
];

SharpFuzz.Fuzzer.OutOfProcess.Run(input =>
{
    var (file, command) = kinds[Math.Max(0, input.ReadByte()) % kinds.Length];
    string path = Path.Combine(folder, file);
    using (var output = File.Create(path))
    {
        input.CopyTo(output);
    }

    Tool.Run([.. command, path], new Terminal(TextWriter.Null, TextWriter.Null, null, CancellationToken.None));
    File.Delete(path);
});
