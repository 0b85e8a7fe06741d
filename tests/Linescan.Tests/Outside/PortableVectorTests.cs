using Linescan.Tests.Support;

namespace Linescan.Tests.Outside;

[Collection(nameof(PublishedTool))]
public class PortableVectorTests(PublishedTool published)
{
    [Theory]
    [InlineData("DOTNET_EnableAVX2=0")]
    [InlineData("DOTNET_EnableHWIntrinsic=0")]
    public void A_processor_with_fewer_vector_instructions_scans_the_same_bytes(string setting)
    {
        using var folder = new TemporaryFolder();
        string[] scan = ["scan", TestRigs.Flatbed, "--simulate", "--lines", "4", "--seed", "3", "-o"];
        Shell.Succeed([setting, Shell.Dotnet, published.Assembly, .. scan, folder.PathOf("plain.tif")]);
        Assert.Equal(0, ToolRun.Of([.. scan, folder.PathOf("fast.tif")]).Status);
        Assert.Equal(File.ReadAllBytes(folder.PathOf("fast.tif")), File.ReadAllBytes(folder.PathOf("plain.tif")));
    }
}
