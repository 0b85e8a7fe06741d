using System.Diagnostics;
using Linescan.Imaging;
using Linescan.Tests.Support;

namespace Linescan.Tests.Imaging.Files;

public sealed class OutputFileTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(true, "new")]
    [InlineData(false, "old")]
    public void Only_a_commit_replaces_the_file_and_nothing_else_is_left(bool commit, string expected)
    {
        var path = _folder.Write("a.vcd", "old");
        using (var file = OutputFile.Create(path))
        {
            using (var writer = new StreamWriter(file.Stream))
            {
                writer.Write("new");
            }

            Assert.Equal("old", File.ReadAllText(path));
            if (commit)
            {
                file.Commit();
            }
        }

        Assert.Equal(expected, File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Path))));
    }

    [Theory]
    [InlineData("missing/a.vcd", "its folder does not exist")]
    [InlineData("", "it names a folder, and a file name is needed")]
    public void A_bad_path_fails_at_once(string name, string cause) =>
        Assert.Equal(
            $"Cannot write '{_folder.PathOf(name)}': {cause}.",
            Assert.Throws<LinescanException>(() => OutputFile.Create(_folder.PathOf(name))).Message
        );

    [Fact]
    public void An_overlong_name_fails_at_once() =>
        Assert.Throws<LinescanException>(() => OutputFile.Create(_folder.PathOf(new string('a', 300))));

    [SkippableFact]
    public void A_link_stays_a_link_even_when_reached_through_a_linked_folder()
    {
        Skip.If(OperatingSystem.IsWindows());
        Directory.CreateSymbolicLink(
            _folder.PathOf("short"),
            Directory.CreateDirectory(_folder.PathOf("a/b")).FullName
        );
        var link = File.CreateSymbolicLink(_folder.PathOf("a/b/link"), "../target");
        WriteNew(_folder.PathOf("short/link"));
        Assert.Equal("new", File.ReadAllText(_folder.PathOf("a/target")));
        Assert.Equal("../target", link.LinkTarget);
    }

    [SkippableFact]
    public void A_private_file_stays_private()
    {
        if (OperatingSystem.IsWindows())
        {
            throw new SkipException("Windows has no file modes.");
        }

        var path = _folder.Write("a.vcd", "old");
        File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        WriteNew(path);
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(path));
    }

    [SkippableFact]
    public async Task A_fifo_is_written_to_and_not_replaced()
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        var path = _folder.PathOf("fifo");
        using var mkfifo = Process.Start("mkfifo", [path]);
        await mkfifo.WaitForExitAsync();
        var reader = Task.Run(() => File.ReadAllText(path));
        WriteNew(path);
        Assert.Equal("new", await reader.WaitAsync(TimeSpan.FromMinutes(1)));
        Assert.Equal(0, new FileInfo(path).Length);
    }

    private static void WriteNew(string path)
    {
        using var file = OutputFile.Create(path);
        file.Stream.Write("new"u8);
        file.Commit();
    }
}
