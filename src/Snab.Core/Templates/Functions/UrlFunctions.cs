using System.Text.RegularExpressions;
using static Snab.Core.Templates.Functions.Function;

namespace Snab.Core.Templates.Functions;

internal static class UrlFunctions
{
    // RFC 3986, appendix B. System.Uri would normalise what Go leaves as written.
    private const string Parts =
        @"^(?:(?<scheme>[A-Za-z][^:/?#]*):)?(?://(?:(?<userinfo>[^/?#]*)@)?(?<host>[^/?#]*))?"
        + @"(?<path>[^?#]*)(?:\?(?<query>[^#]*))?(?:#(?<fragment>.*))?";

    public static readonly FunctionTable Table = new()
    {
        { "urlquery", 0, Any, a => Uri.EscapeDataString(TextFunctions.Print(a)).Replace("%20", "+") },
        { "urlParse", 1, a => Parse(a.Text(0)) },
        { "urlJoin", 1, a => Join(a.Map(0)) },
        { "joinUrl", 0, Any, a => a.Length == 0 ? "" : AppendPath(Parse(a.Text(0)), a.Texts.Skip(1)) },
    };

    private static ValueMap Parse(string url)
    {
        var parts = Regex.Match(url, Parts).Groups;
        var (host, path) = (parts["host"].Value, parts["path"].Value);
        var isOpaque = parts["scheme"].Success && !parts["host"].Success && !path.StartsWith('/');
        return new ValueMap
        {
            ["scheme"] = parts["scheme"].Value.ToLowerInvariant(),
            ["userinfo"] = parts["userinfo"].Value,
            ["host"] = host,
            ["hostname"] = Regex.Replace(host, ":[0-9]*$", "").Trim('[', ']'),
            ["path"] = isOpaque ? "" : Uri.UnescapeDataString(path),
            ["opaque"] = isOpaque ? path : "",
            ["query"] = parts["query"].Value,
            ["fragment"] = Uri.UnescapeDataString(parts["fragment"].Value),
        };
    }

    private static string AppendPath(ValueMap url, IEnumerable<string> more)
    {
        var path = string.Join('/', more.Prepend((string)url["path"]!).Where(part => part != ""));
        url["path"] = path == "" ? "" : PathFunctions.Clean(path).TrimEnd('/') + (path.EndsWith('/') ? "/" : "");
        return Join(url);
    }

    private static string Join(ValueMap url)
    {
        string Part(string key, string before = "", string after = "") =>
            Arguments.ToText(url.GetValueOrDefault(key)) is not "" and var text ? before + text + after : "";

        var authority = Part("userinfo", after: "@") + Part("host");
        var path = Regex.Replace(Part("path"), @"[^\w\-.~/$&+,:;=@]+|[^\x00-\x7F]+", odd =>
            Uri.EscapeDataString(odd.Value)
        );
        var isBarePath = authority == "" && (Part("scheme") == "" || path == "");
        var located = isBarePath ? path : $"//{authority}{(path is "" or ['/', ..] ? "" : "/")}{path}";
        var middle = Part("opaque") == "" ? located : Part("opaque");
        return Part("scheme", after: ":") + middle + Part("query", "?") + Part("fragment", "#");
    }
}
