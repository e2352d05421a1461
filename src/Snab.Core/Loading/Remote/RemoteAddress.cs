using System.Text.RegularExpressions;
using Snab.Core.Notation;

namespace Snab.Core.Loading.Remote;

/// <summary>A file on a web server, or in a git repository, where <c>//</c> parts the repository from the file.</summary>
internal sealed partial record RemoteAddress
{
    private const string Mask = "xxxxx";

    /// <summary>Any other parameter of a query may be a token.</summary>
    private const string PlainParameters = " ref at branch tag version v raw inline format path ";

    private RemoteAddress() { }

    public required string Scheme { get; init; }

    /// <summary>With its port, where the address has one.</summary>
    public required string Host { get; init; }

    /// <summary>What stood before an <c>@</c>, as it was written. An SSH user's name is no secret, and is not here.</summary>
    public string Credentials { get; private init; } = "";

    public string Path { get; private init; } = "";

    /// <summary>All that goes before the path, without credentials.</summary>
    private string Head { get; init; } = "";

    private string Query { get; init; } = "";

    /// <summary>Without credentials. It may still have a token in its query.</summary>
    public string Url => Head + Path + (Query == "" ? "" : "?" + Query);

    /// <summary>The only form that is printed or stored.</summary>
    public string Shown => Head + Path + (Query == "" ? "" : "?" + string.Join('&', Query.Split('&').Select(Masked)));

    public bool IsEncrypted => Scheme is "https" or "ssh";

    public bool IsGit =>
        Scheme is "ssh" or "git"
        || RepositoryPath.EndsWith(".git", StringComparison.Ordinal)
        || RepositoryPath.Contains("/_git/", StringComparison.Ordinal);

    public string Repository => Head + RepositoryPath;

    /// <summary>The credentials without their escapes. A token alone has no password.</summary>
    public (string User, string? Password)? Login
    {
        get
        {
            var parts = Array.ConvertAll(Credentials.Split(':', 2), Uri.UnescapeDataString);
            return Credentials == "" ? null : (parts[0], parts.ElementAtOrDefault(1));
        }
    }

    public string PathInRepository => Path.Split("//", 2).ElementAtOrDefault(1) ?? "";

    /// <summary>A branch, tag or commit; null for the default branch.</summary>
    public string? Reference =>
        Array.Find(Query.Split('&'), part => part.StartsWith("ref=", StringComparison.Ordinal)) is { Length: > 4 } given
            ? Uri.UnescapeDataString(given[4..])
            : null;

    private string RepositoryPath => Path.Split("//", 2)[0];

    public static bool IsRemote(string text) =>
        text.Contains("://", StringComparison.Ordinal) || (text.Contains('@') && ShortForm().IsMatch(text));

    /// <summary>A line of a file with stars for the credentials and tokens of any address in it, and of the same length.</summary>
    public static string MaskIn(string line) =>
        SecretInAddress()
            .Replace(line, found => IsPlain(found.Groups["name"].Value) ? found.Value : new('*', found.Length));

    /// <summary>A message without the credentials of any address in it.</summary>
    public static string MaskLogins(string message) =>
        message.Contains('@') ? LoginInAddress().Replace(message, "***") : message;

    /// <summary>Null for text that is no address of a kind that snab can fetch.</summary>
    public static RemoteAddress? Parse(string text)
    {
        var parts = text.Trim().Split('#')[0].Split('?', 2);
        var address = parts[0].Contains("://", StringComparison.Ordinal) ? ParseUrl(parts[0]) : ParseScp(parts[0]);
        var isSound = address is { Host: [not '-', ..] } && !text.Trim().Any(char.IsControl);
        return isSound ? address! with { Query = parts.ElementAtOrDefault(1) ?? "" } : null;
    }

    /// <summary>What a path in this file's <c>includes</c> means. Null when it is no address.</summary>
    public RemoteAddress? Resolve(string path)
    {
        if (IsRemote(path))
            return Parse(path);
        if (IsGit)
            return ResolveInRepository(path);
        if (!Uri.TryCreate(new Uri(Url), path, out var whole) || Parse(whole.AbsoluteUri) is not { } found)
            return null;
        return whole.Authority == new Uri(Url).Authority
            ? found with
            {
                Head = Head,
                Host = Host,
                Credentials = Credentials,
            }
            : found;
    }

    /// <summary>The file of that name, where this is a folder.</summary>
    public RemoteAddress Inside(string name)
    {
        if (name == "")
            return this;
        var isTop = IsGit && PathInRepository == "";
        return this with { Path = isTop ? $"{RepositoryPath}//{name}" : $"{Path.TrimEnd('/')}/{name}" };
    }

    /// <summary>Another program's words about this address, fit to be shown.</summary>
    public string Scrub(string text)
    {
        var tokens = Query.Split('&').Where(part => Masked(part) != part).Select(part => part.Split('=', 2)[^1]);
        foreach (var secret in Credentials.Split(':').Concat(tokens).Where(secret => secret.Length > 2))
            text = text.Replace(secret, Mask).Replace(Uri.UnescapeDataString(secret), Mask);
        return text;
    }

    public override string ToString() => Shown;

    /// <summary>The same file without <c>.</c> and <c>..</c> in its path. Null when that leaves the repository.</summary>
    public RemoteAddress? Normalized() => ResolveInRepository("/" + PathInRepository);

    private RemoteAddress? ResolveInRepository(string path)
    {
        List<string> names = path.StartsWith('/') ? [] : [.. PathInRepository.Split('/').SkipLast(1)];
        foreach (var name in path.Split('/').Where(name => name is not ("" or ".")))
        {
            if (name != "..")
                names.Add(name);
            else if (names.Count == 0)
                return null;
            else
                names.RemoveAt(names.Count - 1);
        }
        return this with { Path = $"{RepositoryPath}//{string.Join('/', names)}" };
    }

    private static bool IsPlain(string name) => ShellNames.IsIn(PlainParameters, name);

    private static string Masked(string parameter) =>
        parameter.Split('=', 2) switch
        {
            [var name, ..] when IsPlain(name) => parameter,
            [var name, _] => $"{name}={Mask}",
            _ => Mask,
        };

    private static RemoteAddress? ParseUrl(string text)
    {
        var halves = text.Split("://", 2);
        var (scheme, rest) = (halves[0].ToLowerInvariant(), halves[1]);
        var authority = rest.Split('/')[0];
        var host = authority[(authority.LastIndexOf('@') + 1)..];
        var user = authority[..^host.Length].TrimEnd('@');
        var path = rest[authority.Length..];
        var hasHost =
            !host.Any(c => c == '\\' || char.IsWhiteSpace(c))
            && Uri.TryCreate($"https://{host}/", UriKind.Absolute, out _);
        if (scheme is not ("https" or "http" or "ssh" or "git") || !hasHost)
            return null;
        var isLogin = scheme == "ssh" && user != "" && !user.Contains(':');
        return new RemoteAddress
        {
            Scheme = scheme,
            Host = host,
            Head = isLogin ? $"ssh://{user}@{host}" : $"{scheme}://{host}",
            Credentials = isLogin ? "" : user,
            Path = path,
        };
    }

    // git@host:path is git's short form. go-task's manual also writes git@host/path.
    private static RemoteAddress? ParseScp(string text)
    {
        var end = text.AsSpan().IndexOfAny(':', '/');
        if (!ShortForm().IsMatch(text))
            return null;
        if (text[end] == '/')
            return ParseUrl("ssh://" + text);
        return new RemoteAddress
        {
            Scheme = "ssh",
            Host = text[(text.IndexOf('@') + 1)..end],
            Head = text[..(end + 1)],
            Path = text[(end + 1)..],
        };
    }

    [GeneratedRegex(@"^(git@[^:/]*[:/]|\w[\w.-]*@[^:/]+:.*\.git($|//|\?))")]
    private static partial Regex ShortForm();

    // All before an @, where a password may hold a /; and a value in a query, unless a template gives it.
    [GeneratedRegex(
        """(?<=://)([^/\s{]+|[^/\s{:]+:((?!\d+/)[^\s{]*|(?!\d+\b)[^/{@]*))(?=@)|(?<=://\S*[?&](?<name>[\w.-]+)=)[^&\s'"{},]+"""
    )]
    private static partial Regex SecretInAddress();

    [GeneratedRegex(@"(?<=://)(?!(?<=ssh://)[\w.-]+@)([^/\s:]*:(?!\d+/)\S*|[^/\s]+)(?=@)")]
    private static partial Regex LoginInAddress();
}
