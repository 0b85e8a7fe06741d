using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Linescan.Cli.Live;

/// <summary>
/// The web server. It reads no configuration, so nothing in the environment can widen where it listens.
/// </summary>
internal sealed class LiveServer : IDisposable
{
    private const int MostRequestBytes = 1 << 14;

    private readonly WebApplication _app;

    /// <exception cref="LinescanException">The address cannot be listened on.</exception>
    public LiveServer(Studio studio, IPEndPoint address, Gatekeeper gatekeeper)
    {
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, MostRequestBytes);
                kestrel.Listen(address);
            });
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, CallersLifetime>();
        _app = builder.Build();
        _app.Use(gatekeeper.Pass);
        Routes.Map(_app, studio);
        try
        {
            _app.StartAsync().GetAwaiter().GetResult();
        }
        catch (Exception failure) when (failure is IOException or SocketException)
        {
            throw new LinescanException(
                $"Cannot listen on {address}: {failure.GetBaseException().Message.TrimEnd('.')}. Choose another --port or --address.",
                failure
            );
        }
    }

    public int Port => new Uri(_app.Urls.First()).Port;

    // No browser is waited for.
    public void Dispose()
    {
        _app.StopAsync(new CancellationToken(canceled: true)).GetAwaiter().GetResult();
        ((IDisposable)_app).Dispose();
    }

    /// <summary>Leaves the process's signals to the tool.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
