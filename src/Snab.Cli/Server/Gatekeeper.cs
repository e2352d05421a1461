using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;

namespace Snab.Cli.Server;

/// <summary>Decides who may connect.</summary>
internal sealed partial class Gatekeeper(string token)
{
    /// <summary>The HTTP status and reason for turning a request away, or null.</summary>
    public (int Status, string Reason)? Refusal(HttpContext http)
    {
        var request = http.Request;
        // Any web page can try to reach a local port, but its browser names it.
        if (!request.Headers.Origin.All(origin => LoopbackOrigin().IsMatch(origin ?? "")))
            return (StatusCodes.Status403Forbidden, "pages from other origins may not connect");
        if (!IsToken(request.Query["token"].ToString()) && !HasBearerToken(request.Headers.Authorization.ToString()))
            return (
                StatusCodes.Status401Unauthorized,
                "give the token as ?token=… or in an 'Authorization: Bearer' header"
            );
        return http.WebSockets.IsWebSocketRequest
            ? null
            : (StatusCodes.Status426UpgradeRequired, "this is a WebSocket server");
    }

    // HTTP lets the scheme have any case, and any number of spaces after it (RFC 9110, section 11).
    private bool HasBearerToken(string credentials)
    {
        const string Scheme = "Bearer ";
        return credentials.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
            && IsToken(credentials[Scheme.Length..].TrimStart(' '));
    }

    private bool IsToken(string given) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(token));

    // Spelled as a browser does. System.Uri would also take the name "loopback", which any DNS server may answer for.
    [GeneratedRegex(
        @"^https?://(localhost|127(\.(25[0-5]|2[0-4][0-9]|1?[0-9]{1,2})){3}|\[::1\])(:[0-9]{1,5})?/?\z",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex LoopbackOrigin();
}
