namespace Snab.Core.Freshness;

/// <summary>One cause for a task to run, or not to. It never holds a value, so it never holds a secret.</summary>
/// <param name="Kind">A fixed word, for programs.</param>
/// <param name="Names">All the files or other things that it is about, of which the text has the first few.</param>
internal sealed record Reason(string Kind, string Text, IReadOnlyList<string> Names)
{
    private const int NamesShown = 5;

    public Reason(string kind, string text)
        : this(kind, text, []) { }

    /// <summary>Nothing when there are no names.</summary>
    public static IEnumerable<Reason> About(string kind, string lead, IEnumerable<string> names)
    {
        var all = names.ToList();
        if (all.Count > 0)
            yield return new Reason(kind, $"{lead}: {FirstFew(all)}", all);
    }

    public static string FirstFew(IReadOnlyList<string> names, int most = NamesShown) =>
        string.Join(", ", names.Take(most)) + (names.Count > most ? $" and {names.Count - most} more" : "");
}
