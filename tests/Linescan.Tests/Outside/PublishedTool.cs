using System.Reflection;
using Linescan.Tests.Support;

namespace Linescan.Tests.Outside;

/// <summary>
/// The tool as <c>dotnet publish</c> writes it. Tests that publish take turns, because they share the project's
/// restore.
/// </summary>
// The tool waits for its emulated device by the real clock, so these tests do not share the cores with others.
[CollectionDefinition(nameof(PublishedTool), DisableParallelization = true)]
public sealed class PublishedTool : ICollectionFixture<PublishedTool>, IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public PublishedTool() =>
        Shell.Succeed(
            Shell.Dotnet,
            "publish",
            Repository.PathOf("sdk/Linescan.Cli"),
            "--no-build",
            "-c",
            Configuration,
            "-o",
            _folder.Path,
            "-nodeReuse:false"
        );

    public static string Configuration { get; } =
        typeof(PublishedTool).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;

    public string Assembly => _folder.PathOf("Linescan.Cli.dll");

    public void Dispose() => _folder.Dispose();
}
