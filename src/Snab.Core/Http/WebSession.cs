using System.Diagnostics;
using System.Net;
using System.Net.Http.Headers;

namespace Snab.Core.Http;

internal sealed class InsecureRedirect() : IOException("it redirects to an address without encryption");

/// <param name="Login">Is sent to the origin of <paramref name="Url"/> alone.</param>
/// <param name="Timeout">The caller's bound on waiting. No new try starts after half of it.</param>
internal sealed record WebCall(HttpMethod Method, Uri Url, AuthenticationHeaderValue? Login, TimeSpan Timeout)
{
    /// <summary>Gives each try its body.</summary>
    public Action<HttpRequestMessage>? Fill { get; init; }
}

/// <summary>Requests for remote files and shared results. It chooses the proxy, follows redirects, and asks a busy server again.</summary>
/// <param name="proxiesLoopback">HTTPS takes the proxy even to this machine, as in curl and unlike in Go.</param>
internal sealed class WebSession(TlsOptions tls, bool proxiesLoopback) : IDisposable
{
    private const int MaxRedirects = 10;
    private const int MaxRetries = 2;
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(2);

    private readonly Dictionary<string, HttpMessageInvoker> _clients = [];

    /// <summary>Returns the last answer, whatever its status, with its body still unread.</summary>
    public HttpResponseMessage Send(WebCall call, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        for (var retries = 0; ; retries++)
        {
            var reply = Follow(call, cancellation);
            var wish = reply.Headers.RetryAfter;
            var pause = wish?.Delta ?? (wish?.Date - DateTimeOffset.UtcNow) ?? FirstPause * (retries + 1);
            var hasTime = pause <= LongestPause && Stopwatch.GetElapsedTime(started) + pause < call.Timeout / 2;
            if (!reply.IsBusy || retries == MaxRetries || !hasTime)
                return reply;
            reply.Dispose();
            _ = cancellation.WaitHandle.WaitOne(pause > FirstPause ? pause : FirstPause);
        }
    }

    public void Dispose()
    {
        foreach (var client in _clients.Values)
            client.Dispose();
    }

    public static string OriginOf(Uri url) => $"{url.Scheme}://{url.Authority}";

    // .NET would drop the login within an origin too, and turn an upload into a GET that then succeeds.
    private HttpResponseMessage Follow(WebCall call, CancellationToken cancellation)
    {
        var url = call.Url;
        for (var count = 0; count <= MaxRedirects; count++)
        {
            using var request = new HttpRequestMessage(call.Method, url);
            request.Headers.UserAgent.ParseAdd($"snab/{BuildInfo.Version}");
            request.Headers.Authorization = OriginOf(url) == OriginOf(call.Url) ? call.Login : null;
            call.Fill?.Invoke(request);
            var reply = SendOnce(request, cancellation);
            var status = (int)reply.StatusCode;
            var isMoved = status is 301 or 302 or 307 or 308 || (status == 303 && request.Content is null);
            if (!isMoved || !Uri.TryCreate(url, reply.Headers.Location, out var next))
                return reply;
            reply.Dispose();
            var mayBePlain = url.Scheme == "http" && (tls.IsInsecure || next.IsLoopback);
            url = next.Scheme == "https" || (next.Scheme == "http" && mayBePlain) ? next : throw new InsecureRedirect();
        }
        throw new IOException($"it redirects more than {MaxRedirects} times");
    }

    private HttpResponseMessage SendOnce(HttpRequestMessage request, CancellationToken cancellation)
    {
        try
        {
            return ClientFor(request.RequestUri!).SendAsync(request, cancellation).GetAwaiter().GetResult();
        }
        catch (HttpRequestException e) when (e.StatusCode == HttpStatusCode.ProxyAuthenticationRequired)
        {
            throw new IOException("the proxy answers 407: it wants another user and password in https_proxy");
        }
    }

    private HttpMessageInvoker ClientFor(Uri url)
    {
        lock (_clients)
        {
            if (_clients.TryGetValue(OriginOf(url), out var known))
                return known;
            var staysHere = url.IsLoopback && (url.Scheme == "http" || !proxiesLoopback);
            var proxy = staysHere ? null : Proxies.For(url);
            var handler = new SocketsHttpHandler
            {
                AllowAutoRedirect = false,
                AutomaticDecompression = DecompressionMethods.GZip,
                UseCookies = false,
                UseProxy = proxy is not null,
                Proxy = proxy,
                SslOptions = tls.Load(),
            };
            return _clients[OriginOf(url)] = new HttpMessageInvoker(handler);
        }
    }
}
