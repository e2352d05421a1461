using System.Net;
using System.Net.Http.Headers;
using System.Text;
using Snab.Core.Platform;

namespace Snab.Core.Loading.Remote;

/// <summary>Fetches a file from a web server.</summary>
internal sealed class HttpDownload(RemoteAddress address, HttpMessageInvoker client, CancellationToken timeout)
{
    private const int MaxRedirects = 10;

    /// <summary>The first refusal other than "not found". Servers also give one for a folder, so it waits for the other names.</summary>
    private HttpStatusCode? _refusal;

    /// <param name="names">Those to try where the address turns out to be a folder's.</param>
    public static RemoteFile Fetch(
        RemoteAddress address,
        string[] names,
        RemoteSettings settings,
        CancellationToken timeout
    )
    {
        using var client = new HttpMessageInvoker(
            new SocketsHttpHandler
            {
                AllowAutoRedirect = false,
                UseCookies = false,
                UseProxy = !new Uri(address.Url).IsLoopback,
                SslOptions = TlsOptions.Of(settings),
            }
        );
        try
        {
            return new HttpDownload(address, client, timeout).Find(names).GetAwaiter().GetResult();
        }
        catch (HttpRequestException e) when (e.HttpRequestError == HttpRequestError.SecureConnectionError)
        {
            const string Hint =
                "name a private authority with --cacert, and a client's certificate with --cert and --cert-key";
            throw RemoteFailure.CannotFetch(address, e.GetBaseException().Message, Hint);
        }
        catch (Exception e) when (e is HttpRequestException or IOException)
        {
            throw RemoteFailure.CannotFetch(
                address,
                e.GetBaseException().Message,
                "check the address and the network, and whether the server wants --cert",
                isUnreachable: true
            );
        }
    }

    private async Task<RemoteFile> Find(string[] names)
    {
        var isFile = Path.GetExtension(address.Path) is ".yml" or ".yaml";
        foreach (var name in isFile ? [""] : names.Prepend(""))
        {
            using var reply = await Get(new Uri(address.Inside(name).Url));
            if (
                reply.StatusCode == HttpStatusCode.OK
                && (isFile || reply.Content.Headers.ContentType?.MediaType != "text/html")
            )
                return new RemoteFile(address, name, await Body(reply));
            if (reply.StatusCode is not (HttpStatusCode.OK or HttpStatusCode.NotFound or HttpStatusCode.Gone))
                _refusal ??= reply.StatusCode;
        }
        if (_refusal is not { } status)
            throw RemoteFailure.NotFound(address);
        var wantsLogin = status is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden;
        var hint = wantsLogin
            ? "put credentials in the address, as in https://{{env \"TOKEN\"}}@host/file.yml"
            : "try again later, or use --offline";
        throw RemoteFailure.CannotFetch(address, $"the server answered {(int)status}", hint);
    }

    // By hand, so that credentials stay with their host and a redirect to plain HTTP is named.
    private async Task<HttpResponseMessage> Get(Uri first)
    {
        var url = first;
        for (var count = 0; count <= MaxRedirects; count++)
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, url);
            request.Headers.UserAgent.ParseAdd("snab");
            if (address.Credentials != "" && url.Scheme == first.Scheme && url.Authority == first.Authority)
                request.Headers.Authorization = BasicLogin();
            var reply = await client.SendAsync(request, timeout);
            if ((int)reply.StatusCode is not (>= 301 and <= 308) || reply.Headers.Location is not { } location)
                return reply;
            reply.Dispose();
            if (!Uri.TryCreate(url, location, out var next) || (next.Scheme != "https" && next.Scheme != url.Scheme))
                throw new RemoteFailure(
                    RemoteFault.NotSecure,
                    $"{address} redirects to an address without encryption",
                    "use an address that stays on https"
                );
            url = next;
        }
        throw RemoteFailure.CannotFetch(address, $"it redirects more than {MaxRedirects} times");
    }

    private AuthenticationHeaderValue BasicLogin()
    {
        var login = Uri.UnescapeDataString(address.Credentials) + (address.Credentials.Contains(':') ? "" : ":");
        return new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(login)));
    }

    private async Task<byte[]> Body(HttpResponseMessage reply)
    {
        try
        {
            await reply.Content.LoadIntoBufferAsync(TextFile.MaxBytes, timeout);
            return await reply.Content.ReadAsByteArrayAsync(timeout);
        }
        catch (HttpRequestException e) when (e.HttpRequestError == HttpRequestError.ConfigurationLimitExceeded)
        {
            throw RemoteFailure.TooLarge(address);
        }
    }
}
