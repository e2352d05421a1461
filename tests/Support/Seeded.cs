using CsCheck;

namespace Snab.TestSupport;

internal static class Seeded
{
    /// <summary>The same random values on every run.</summary>
    public static IEnumerable<T> Take<T>(Gen<T> generator, int count)
    {
        var random = new PCG(1, 20261218);
        return Enumerable.Range(0, count).Select(_ => generator.Generate(random, null, out var _));
    }

    /// <summary>Up to <paramref name="most"/> of the parts, run together.</summary>
    public static Gen<string> Text(int most, params string[] parts) =>
        Gen.OneOf(parts).Array[0, most].Select(chosen => string.Concat(chosen));
}
