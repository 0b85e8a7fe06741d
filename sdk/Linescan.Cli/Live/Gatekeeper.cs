using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Linescan.Cli.Live;

/// <summary>Decides which requests may reach the scanner. Any web site that the user has open can send some.</summary>
internal sealed class Gatekeeper(string? token, IEnumerable<string> moreNames)
{
    private readonly HashSet<string> _names = new(
        ["localhost", Environment.MachineName, Environment.MachineName + ".local", .. moreNames],
        StringComparer.OrdinalIgnoreCase
    );

    public Task Pass(HttpContext context, RequestDelegate next)
    {
        var (request, headers) = (context.Request, context.Response.Headers);
        headers.ContentSecurityPolicy =
            "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'self'";
        (headers.XContentTypeOptions, headers.CacheControl, headers["Cross-Origin-Resource-Policy"]) = (
            "nosniff",
            "no-store",
            "same-origin"
        );

        // Another site can point a name of its own at this address.
        if (!IsOwnName(request.Host.Host, context.Connection.LocalIpAddress))
        {
            return Refuse(
                context,
                StatusCodes.Status403Forbidden,
                "This server does not go by that name. Use its address, or start it with --name."
            );
        }

        if (IsCrossOrigin(request))
        {
            return Refuse(context, StatusCodes.Status403Forbidden, "Only the scanner's own page may do that.");
        }

        // Cookies do not tell ports apart.
        string cookie = $"linescan-{context.Connection.LocalPort}";
        if (token is not null && request.Path == "/" && IsToken(request.Query["token"]))
        {
            context.Response.Cookies.Append(
                cookie,
                token,
                new CookieOptions { HttpOnly = true, SameSite = SameSiteMode.Lax }
            );
            context.Response.Redirect("/");
            return Task.CompletedTask;
        }

        return
            token is null
            || IsToken(request.Cookies[cookie])
            || (request.Headers.Authorization.ToString().Split(' ') is ["Bearer", var given] && IsToken(given))
            ? next(context)
            : Refuse(
                context,
                StatusCodes.Status401Unauthorized,
                "Open the address with the token that 'linescan serve' printed."
            );
    }

    public static Task Refuse(HttpContext context, int status, string error)
    {
        context.Response.StatusCode = status;
        return context.Response.WriteAsJsonAsync(new Refusal(error), PageJson.Default.Refusal);
    }

    // A form on another site can post without asking, but not as JSON.
    private static bool IsCrossOrigin(HttpRequest request) =>
        (
            request.Headers.Origin is [var origin, ..]
            && !string.Equals(origin, $"http://{request.Host}", StringComparison.OrdinalIgnoreCase)
        )
        || (request.Path != "/" && request.Headers["Sec-Fetch-Site"] is ["cross-site" or "same-site", ..])
        || (!HttpMethods.IsGet(request.Method) && !request.HasJsonContentType());

    private bool IsOwnName(string host, IPAddress? local) =>
        IPAddress.TryParse(host, out var address)
            ? IPAddress.IsLoopback(address) || address.MapToIPv6().Equals(local?.MapToIPv6())
            : _names.Contains(host);

    private bool IsToken(string? given) =>
        given is not null
        && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(token!));
}
