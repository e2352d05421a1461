namespace Snab.TestSupport;

internal static class RandomChoices
{
    /// <summary>The seeds for a test against an oracle: a few, or as many as <c>SNAB_SEEDS</c> asks for.</summary>
    public static TheoryData<int> Seeds(int usually)
    {
        var count = int.TryParse(Environment.GetEnvironmentVariable("SNAB_SEEDS"), out var asked) ? asked : usually;
        return [.. Enumerable.Range(1, count)];
    }

    public static T Pick<T>(this Random random, T[] items) => items[random.Next(items.Length)];
}
