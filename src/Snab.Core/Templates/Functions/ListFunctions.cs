using static Snab.Core.Templates.Functions.Function;

namespace Snab.Core.Templates.Functions;

internal static class ListFunctions
{
    public static readonly FunctionTable Table = new()
    {
        { "list tuple", 0, Any, a => new ValueList(a.All) },
        { "first mustFirst", 1, a => a.List(0).FirstOrDefault() },
        { "last mustLast", 1, a => a.List(0).LastOrDefault() },
        { "rest mustRest", 1, a => new ValueList(a.List(0).Skip(1)) },
        { "initial mustInitial", 1, a => new ValueList(a.List(0).SkipLast(1)) },
        { "append push mustAppend mustPush", 2, a => new ValueList(a.List(0).Append(a[1])) },
        { "prepend mustPrepend", 2, a => new ValueList(a.List(0).Prepend(a[1])) },
        { "concat", 0, Any, a => new ValueList(a.All.SelectMany((_, i) => a.List(i))) },
        { "reverse mustReverse", 1, a => new ValueList(Enumerable.Reverse(a.List(0))) },
        { "uniq mustUniq", 1, a => new ValueList(a.List(0).DistinctBy(LogicFunctions.Identity)) },
        { "without mustWithout", 1, Any, a => new ValueList(a.List(0).Where(item => !Has(a.All.Skip(1), item))) },
        { "has mustHas", 2, a => a[1] is not null && Has(a.List(1), a[0]) },
        { "compact mustCompact", 1, a => new ValueList(a.List(0).Where(Truth.Of)) },
        { "chunk mustChunk", 2, a => new ValueList(a.List(1).Chunk(a.Count(0)).Select(chunk => new ValueList(chunk))) },
        { "slice mustSlice", 1, 4, Slice },
    };

    private static bool Has(IEnumerable<object?> items, object? wanted) =>
        items.Any(item => LogicFunctions.AreDeeplyEqual(item, wanted));

    private static object Slice(Arguments a)
    {
        var start = a.Length > 1 ? a.Count(1) : 0;
        if (a[0] is string text)
            return TextFunctions.Substring(text, start, a.Length > 2 ? a.Count(2) : -1);
        var list = a.List(0);
        var end = a.Length > 2 ? a.Count(2) : list.Count;
        return list.Count == 0 ? list
            : start < 0 || start > end || end > list.Count
                ? throw new TemplateException($"{start}:{end} is out of range for {list.Count} items")
            : new ValueList(list.GetRange(start, end - start));
    }
}
