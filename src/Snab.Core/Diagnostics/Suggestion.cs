namespace Snab.Core.Diagnostics;

internal static class Suggestion
{
    /// <summary>"did you mean …?" for the candidate nearest to a mistyped word, or null when none is near.</summary>
    public static string? DidYouMean(string word, IEnumerable<string> candidates) =>
        Closest(word, candidates) is { } closest ? $"did you mean '{closest}'?" : null;

    public static string? Closest(string word, IEnumerable<string> candidates)
    {
        var letters = word.TrimStart('-').Length;
        var allowed = letters switch
        {
            <= 1 => 0,
            <= 4 => 1,
            <= 8 => 2,
            _ => 3,
        };
        var (best, bestDistance) = ((string?)null, allowed + 1);
        string? longer = null;
        foreach (var candidate in candidates)
        {
            if (letters >= 3 && candidate.StartsWith(word, StringComparison.OrdinalIgnoreCase))
                longer ??= candidate;
            if (Math.Abs(candidate.Length - word.Length) > allowed || word.Length > 100)
                continue;
            if (Distance(word.ToLowerInvariant(), candidate.ToLowerInvariant()) is var d && d < bestDistance)
                (best, bestDistance) = (candidate, d);
        }
        return best ?? longer;
    }

    // Edit distance in which swapping two neighbours is one edit.
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }
                var replace = cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                cost[i, j] = Math.Min(replace, Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }
        return cost[a.Length, b.Length];
    }
}
