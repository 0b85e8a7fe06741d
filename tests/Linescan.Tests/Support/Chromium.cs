using PuppeteerSharp;

namespace Linescan.Tests.Support;

internal static class Chromium
{
    // Its sandbox cannot start as root, and it loads only the page under test.
    public static Task<IBrowser> LaunchAsync() => Puppeteer.LaunchAsync(new LaunchOptions
    {
        ExecutablePath = Environment.GetEnvironmentVariable("PATH")!.Split(':').Select(folder => Path.Combine(folder, "chromium")).First(File.Exists),
        Args = ["--no-sandbox", "--disable-gpu", "--disable-quic", "--disable-component-update", "--no-proxy-server"],
        Timeout = 120_000,
    });
}
