using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Snab.Cli.Server;

/// <summary>Decides who may connect.</summary>
internal sealed class Gatekeeper(string token)
{
    /// <summary>The HTTP status and reason for turning a request away, or null.</summary>
    public (int Status, string Reason)? Refusal(HttpContext http)
    {
        var request = http.Request;
        // Any web page can try to reach a local port, but its browser names it.
        if (
            request.Headers.Origin is [_, ..] origins
            && !origins.All(origin =>
                Uri.TryCreate(origin, UriKind.Absolute, out var uri)
                && uri is { Scheme: "http" or "https", IsLoopback: true }
            )
        )
            return (StatusCodes.Status403Forbidden, "pages from other origins may not connect");
        if (
            !Matches(request.Query["token"].ToString(), token)
            && !Matches(request.Headers.Authorization.ToString(), "Bearer " + token)
        )
            return (
                StatusCodes.Status401Unauthorized,
                "give the token as ?token=… or in an 'Authorization: Bearer' header"
            );
        return http.WebSockets.IsWebSocketRequest
            ? null
            : (StatusCodes.Status426UpgradeRequired, "this is a WebSocket server");
    }

    private static bool Matches(string given, string wanted) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(wanted));
}
