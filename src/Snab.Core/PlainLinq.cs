namespace Snab;

/// <summary>
/// Hides LINQ's <c>Select</c> in all of snab. That one makes a generic virtual call, and under Native AOT the first
/// such call starts the run-time type loader. Without this class, one task of 10 takes 10.2 ms in place of 9.5.
/// </summary>
internal static class PlainLinq
{
    public static IEnumerable<TResult> Select<TSource, TResult>(
        this IEnumerable<TSource> source,
        Func<TSource, TResult> selector
    )
    {
        foreach (var item in source)
            yield return selector(item);
    }
}
