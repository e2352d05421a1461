using Snab.Core.Freshness;

namespace Snab.Core.Results;

/// <summary>Under umask 077 a file's mode cannot tell whether <c>chmod 600 key</c> chose it, but the cmd's text can.</summary>
internal sealed class NamedModes(IEnumerable<string> scripts)
{
    private readonly List<string[]> _commands =
    [
        .. scripts
            .SelectMany(script => script.Split('\n', ';', '&'))
            .Select(command => command.Split(' ', '"', '\''))
            .Where(words => words.Contains("chmod") || words.Contains("-m")),
    ];

    public bool Has(ResultItem item)
    {
        bool IsMode(string word) =>
            word.TrimStart('0') == Convert.ToString((int)item.Mode, 8)
            || word.TrimStart('g', 'o') is "=" or "-rwx" or "-r";
        // The start of a path may be a variable's value.
        bool IsName(string word) =>
            word.Split('/')
                .Reverse()
                .Zip(item.Name.Split('/').Reverse())
                .Where(
                    (pair, index) => index == 0 || !(pair.First.AsSpan().ContainsAny("$}") || pair.First is "." or "..")
                )
                .All(pair => Glob.Matches(pair.First, pair.Second));

        return _commands.Exists(words => words.SkipWhile(word => !IsMode(word)).Any(IsName));
    }
}
