using System.Net;

namespace Snab.Core.Http;

/// <summary>Reads the variables for proxies as curl and Go do. .NET knows neither <c>*</c> nor ranges in <c>NO_PROXY</c>.</summary>
internal static class Proxies
{
    /// <summary>Null for a direct connection.</summary>
    public static IWebProxy? For(Uri url)
    {
        var exceptions = Read("no_proxy")?.Text.Split([',', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries) ?? [];
        if (Array.Exists(exceptions, entry => Covers(entry, url)))
            return null;
        // Without a variable, the settings of Windows or macOS apply.
        if ((Read($"{url.Scheme}_proxy") ?? Read("all_proxy")) is not var (name, text))
            return HttpClient.DefaultProxy;

        // A password may hold any character unescaped, which Uri would misread.
        var halves = text.Contains("://") ? text.Split("://", 2) : ["http", text];
        var (scheme, at) = (halves[0].ToLowerInvariant(), halves[1].LastIndexOf('@'));
        // .NET leaves the look-up of a name to a SOCKS 5 proxy in any case.
        var address = $"{(scheme == "socks5h" ? "socks5" : scheme)}://{halves[1][(at + 1)..]}";
        if (!Uri.TryCreate(address, UriKind.Absolute, out var proxy))
            throw new IOException($"{name} is no address such as http://host:3128");
        if (proxy.Scheme is not ("http" or "https" or "socks4" or "socks4a" or "socks5"))
            throw new IOException($"{name} starts with {scheme}://, and snab knows only http, https and socks");

        const int SocksPort = 1080;
        var login = Array.ConvertAll(halves[1][..Math.Max(at, 0)].Split(':', 2), Uri.UnescapeDataString);
        return new WebProxy($"{proxy.Scheme}://{proxy.Host}:{(proxy.Port < 0 ? SocksPort : proxy.Port)}")
        {
            Credentials = at < 0 ? null : new NetworkCredential(login[0], login.ElementAtOrDefault(1)),
        };
    }

    /// <summary>Masks the logins of the proxies in another program's message. curl cuts a login at the first character that it misreads.</summary>
    public static string WithoutLogins(string message)
    {
        foreach (var name in new[] { "https_proxy", "http_proxy", "all_proxy" })
        {
            var address = Read(name)?.Text.Split("://", 2)[^1] ?? "";
            var login = address[..Math.Max(address.LastIndexOf('@'), 0)];
            foreach (var shown in new[] { login, login.Split('#', '/', '?')[0] }.Where(part => part.Contains(':')))
                message = message.Replace(shown, "***");
        }
        return message;
    }

    /// <summary>Whether an entry of <c>NO_PROXY</c> stands for the address.</summary>
    public static bool Covers(string entry, Uri url)
    {
        if (entry == "*")
            return true;
        if (entry.EndsWith($":{url.Port}", StringComparison.Ordinal) && (entry[0] == '[' || entry.Count(':') == 1))
            entry = entry[..entry.LastIndexOf(':')];
        if (IPAddress.TryParse(url.IdnHost, out var address))
        {
            return IPNetwork.TryParse(entry, out var range)
                ? range.Contains(address)
                : IPEndPoint.TryParse(entry, out var one) && one.Port == 0 && one.Address.Equals(address);
        }
        var domain = entry.TrimStart('*').Trim('.');
        return $".{url.IdnHost.TrimEnd('.')}".EndsWith($".{domain}", StringComparison.OrdinalIgnoreCase);
    }

    private static (string Name, string Text)? Read(string lowerName)
    {
        foreach (var name in new[] { lowerName, lowerName.ToUpperInvariant() })
        {
            if (Environment.GetEnvironmentVariable(name)?.Trim() is { Length: > 0 } text)
                return (name, text);
        }
        return null;
    }
}
