using static Snab.Core.Templates.Functions.Function;

namespace Snab.Core.Templates.Functions;

internal static class MapFunctions
{
    public static readonly FunctionTable Table = new()
    {
        {
            "dict",
            0,
            Any,
            a => new ValueMap(a.All.Chunk(2).Select(pair => Entry(pair[0], pair is [_, var value] ? value : "")))
        },
        { "get", 2, a => a.Map(0).TryGetValue(a.Text(1), out var value) ? value : "" },
        { "set", 3, a => Change(a.Map(0), map => map[a.Text(1)] = a[2]) },
        { "unset", 2, a => Change(a.Map(0), map => map.Remove(a.Text(1))) },
        { "hasKey", 2, a => a.Map(0).ContainsKey(a.Text(1)) },
        { "keys", 0, Any, a => new ValueList(Maps(a, 0).SelectMany(map => map.Keys)) },
        { "values", 1, a => new ValueList(a.Map(0).Values) },
        {
            "pluck",
            1,
            Any,
            a => new ValueList(Maps(a, 1).Where(map => map.ContainsKey(a.Text(0))).Select(map => map[a.Text(0)]))
        },
        { "pick", 1, Any, a => Filter(a, keep: true) },
        { "omit", 1, Any, a => Filter(a, keep: false) },
        { "merge", 1, Any, a => new ValueMap(Maps(a, 0).SelectMany(map => map)) },
        { "dig", 3, Any, Dig },
    };

    private static KeyValuePair<string, object?> Entry(object? key, object? value) => new(Arguments.ToText(key), value);

    private static IEnumerable<ValueMap> Maps(Arguments a, int from) =>
        Enumerable.Range(from, a.Length - from).Select(a.Map);

    private static ValueMap Change(ValueMap map, Action<ValueMap> change)
    {
        change(map);
        return map;
    }

    private static ValueMap Filter(Arguments a, bool keep)
    {
        var keys = a.All.Skip(1).Select(Arguments.ToText).ToHashSet();
        return new ValueMap(a.Map(0).Where(entry => keys.Contains(entry.Key) == keep));
    }

    private static object? Dig(Arguments a)
    {
        object? found = a.Map(a.Length - 1);
        foreach (var key in a.All[..^2])
        {
            if (found is not ValueMap map || !map.TryGetValue(Arguments.ToText(key), out found))
                return a[a.Length - 2];
        }
        return found;
    }
}
