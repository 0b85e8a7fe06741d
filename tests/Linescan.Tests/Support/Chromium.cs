using PuppeteerSharp;

namespace Linescan.Tests.Support;

internal static class Chromium
{
    public static Task<IBrowser> LaunchAsync() =>
        Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = Environment
                    .GetEnvironmentVariable("PATH")!
                    .Split(':')
                    .Select(folder => Path.Combine(folder, "chromium"))
                    .First(File.Exists),

                // Its sandbox cannot start as root.
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--disable-component-update",
                    "--no-proxy-server",
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                ],
                Timeout = 120_000,
            }
        );
}
