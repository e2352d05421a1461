using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.RegularExpressions;
using Snab.Core.Http;
using Snab.Core.Platform;

namespace Snab.Core.Loading.Remote;

/// <summary>Fetches a file from a web server.</summary>
internal sealed partial class HttpDownload(RemoteAddress address, RemoteSettings settings, CancellationToken timeout)
{
    private const string LoginHint = "put credentials in the address, as in https://{{env \"TOKEN\"}}@host/file.yml";

    /// <param name="names">Those to try where the address turns out to be a folder's.</param>
    public RemoteFile Fetch(string[] names)
    {
        try
        {
            return Find(names);
        }
        catch (InsecureRedirect)
        {
            var message = $"{address} redirects to an address without encryption";
            throw new RemoteFailure(RemoteFault.NotSecure, message, "use an address that stays on https");
        }
        catch (HttpRequestException e) when (e.HttpRequestError == HttpRequestError.SecureConnectionError)
        {
            const string Hint =
                "name a private authority with --cacert, and a client's certificate with --cert and --cert-key";
            throw RemoteFailure.CannotFetch(address, e.GetBaseException().Message, Hint);
        }
        catch (HttpRequestException e) when (e.HttpRequestError == HttpRequestError.ConfigurationLimitExceeded)
        {
            throw RemoteFailure.TooLarge(address);
        }
        catch (Exception e) when (e is HttpRequestException or IOException or InvalidDataException)
        {
            const string Hint = "check the address, the network and any proxy, and whether the server wants --cert";
            throw RemoteFailure.CannotFetch(address, e.GetBaseException().Message, Hint, isUnreachable: true);
        }
    }

    private RemoteFile Find(string[] names)
    {
        using var web = new WebSession(settings.Tls, proxiesLoopback: false);
        var isFile = Path.GetExtension(address.Path) is ".yml" or ".yaml";
        // Servers also refuse to show a folder, so a refusal waits for the other names.
        RemoteFailure? refusal = null;
        foreach (var name in isFile ? [""] : names.Prepend(""))
        {
            var mayBeFolder = !isFile && name == "";
            var call = new WebCall(HttpMethod.Get, new Uri(address.Inside(name).Url), Login(), settings.Timeout);
            using var reply = web.Send(call, timeout);
            if (reply.StatusCode is HttpStatusCode.NotFound or HttpStatusCode.Gone)
                continue;
            if (reply.IsBusy && !mayBeFolder)
                throw Refusal(reply);
            if (reply.StatusCode != HttpStatusCode.OK)
            {
                refusal ??= Refusal(reply);
                continue;
            }
            reply.Content.LoadIntoBufferAsync(TextFile.MaxBytes, timeout).GetAwaiter().GetResult();
            var content = reply.Content.ReadAsByteArrayAsync(timeout).GetAwaiter().GetResult();
            var text = TextDecoding.DecodeKeepingBytes(name, content).Text;
            if (mayBeFolder && (WebPage().IsMatch(text) || !KeyOfTaskFile().IsMatch(text)))
                continue;
            if (!WebPage().IsMatch(text))
                return new RemoteFile(address, name, content);
            const string Reason = "the server sent a web page, perhaps to sign in";
            refusal ??= RemoteFailure.CannotFetch(address, Reason, $"use the raw file's address, or {LoginHint}");
        }
        throw refusal ?? RemoteFailure.NotFound(address);
    }

    private RemoteFailure Refusal(HttpResponseMessage reply)
    {
        var wantsLogin = reply.StatusCode is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden;
        var hint = wantsLogin ? LoginHint : "try again later, or use --offline";
        var reason = $"the server answered {reply.ReadRefusal(timeout)}";
        return RemoteFailure.CannotFetch(address, reason, hint, isUnreachable: reply.IsBusy);
    }

    private AuthenticationHeaderValue? Login() =>
        address.Login is var (user, password)
            ? new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes($"{user}:{password}")))
            : null;

    // The content decides, since servers give YAML every type, HTML's among them.
    [GeneratedRegex(@"\A\s*<[!?a-zA-Z]")]
    private static partial Regex WebPage();

    // A listing in JSON is an array, or names its files in values.
    [GeneratedRegex("""(?m)\A(?!\s*\[)(?s:.*?)(^|[{,])[ \t]*["']?((schema_)?version|tasks|includes)["']?\s*:""")]
    private static partial Regex KeyOfTaskFile();
}
