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
        bool IsMode(string word) => word.TrimStart('0') == Convert.ToString((int)item.Mode, 8);
        bool IsName(string word) => Glob.Matches(Path.GetFileName(word), Path.GetFileName(item.Name));

        return _commands.Exists(words => words.SkipWhile(word => !IsMode(word)).Any(IsName));
    }
}
