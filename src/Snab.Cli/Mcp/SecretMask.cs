using Snab.Core.Running.Preparing;
using Snab.Core.Templates;

namespace Snab.Cli.Mcp;

/// <summary>Hides secrets in text that goes to the client.</summary>
internal sealed class SecretMask(Secrets secrets)
{
    // What a shell adds to a word when it quotes it, in a trace, for printf's %q or for `export -p`.
    private const string Quoting = "'\"\\";

    // Prefixed output, and progress, take a secret of several lines apart.
    private readonly List<string> _texts =
    [
        .. secrets
            .Known()
            .SelectMany(secret => secret.Split(['\n', '\r'], StringSplitOptions.TrimEntries).Append(secret))
            .Where(text => text.Length >= Secrets.MinLength)
            .SelectMany(text => new[] { text, text.Replace("'", @"'\''"), text.Replace("\t", @"\t") })
            .Distinct(),
    ];

    public int Longest => _texts.Select(text => text.Length).DefaultIfEmpty().Max();

    /// <summary>Every cmd has the server's whole environment, so any task can print another one's secret.</summary>
    public static void NoteThoseOfEveryTask(Bundle bundle, Secrets secrets)
    {
        foreach (var task in bundle.AllTasks)
        {
            var parameters = bundle.ParametersOf(task).Where(one => one.IsSecret);
            foreach (var bound in EnvironmentValues.Of(task, parameters))
                secrets.Note(bound.Value);
        }
    }

    /// <summary>A part of the text. A secret that reaches out of that part is hidden too.</summary>
    public string Apply(string text, Range part)
    {
        var isHidden = Hidden(text);
        var (start, length) = part.GetOffsetAndLength(text.Length);
        var shown = new StringBuilder();
        for (var at = start; at < start + length; at++)
        {
            if (!isHidden[at])
                shown.Append(text[at]);
            else if (at == start || !isHidden[at - 1])
                shown.Append(Piece.Mask);
        }
        return shown.ToString();
    }

    private bool[] Hidden(string text)
    {
        var isHidden = new bool[text.Length];
        var bareText = Unquoted(text);
        var places = Enumerable.Range(0, text.Length).Where(at => !Quoting.Contains(text[at])).ToList();
        foreach (var secret in _texts)
        {
            foreach (var at in Occurrences(secret, text))
                isHidden.AsSpan(at, secret.Length).Fill(true);
            var bare = Unquoted(secret);
            if (bare.Length < Secrets.MinLength)
                continue;
            foreach (var at in Occurrences(bare, bareText))
                isHidden.AsSpan(places[at]..(places[at + bare.Length - 1] + 1)).Fill(true);
        }
        return isHidden;
    }

    private static string Unquoted(string text) => string.Concat(text.Split(Quoting.ToCharArray()));

    private static IEnumerable<int> Occurrences(string part, string text)
    {
        for (var at = 0; (at = text.IndexOf(part, at, StringComparison.Ordinal)) >= 0; at++)
            yield return at;
    }
}
