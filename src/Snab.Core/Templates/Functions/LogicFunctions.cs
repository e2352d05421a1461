using System.Text;
using Snab.Core.Templates.Go;
using static Snab.Core.Templates.Functions.Function;

namespace Snab.Core.Templates.Functions;

/// <summary>Comparing, choosing, indexing and asking for types.</summary>
internal static class LogicFunctions
{
    public static readonly FunctionTable Table = new()
    {
        { "not empty", 1, a => !Truth.Of(a[0]) },
        { "eq", 2, Any, a => a.All.Skip(1).Any(other => AreEqual(a[0], other)) },
        { "ne", 2, a => !AreEqual(a[0], a[1]) },
        { "lt", 2, a => Compare(a[0], a[1]) < 0 },
        { "le", 2, a => Compare(a[0], a[1]) <= 0 },
        { "gt", 2, a => Compare(a[0], a[1]) > 0 },
        { "ge", 2, a => Compare(a[0], a[1]) >= 0 },
        { "len", 1, a => Length(a[0]) },
        { "index", 1, Any, a => a.All.Skip(1).Aggregate(a[0], Index) },
        { "call", 1, Any, _ => throw new TemplateException("no value in a template is a function") },
        { "default", 1, Any, a => a.Length > 1 && Truth.Of(a[1]) ? a[1] : a[0] },
        { "coalesce", 0, Any, a => a.All.FirstOrDefault(Truth.Of) },
        { "all", 0, Any, a => a.All.All(Truth.Of) },
        { "any", 0, Any, a => a.All.Any(Truth.Of) },
        { "ternary", 3, a => Truth.Of(a[2]) ? a[0] : a[1] },
        { "fail", 1, a => throw new TemplateException(a.Text(0)) },
        { "typeOf", 1, a => GoFormat.TypeName(a[0]) },
        { "typeIs typeIsLike", 2, a => a.Text(0) == GoFormat.TypeName(a[1]) },
        { "kindOf", 1, a => Kind(a[0]) },
        { "kindIs", 2, a => a.Text(0) == Kind(a[1]) },
        { "deepEqual", 2, a => AreDeeplyEqual(a[0], a[1]) },
    };

    public static bool AreDeeplyEqual(object? a, object? b) =>
        a is ValueList or ValueMap && b is ValueList or ValueMap ? Identity(a) == Identity(b) : Equals(a, b);

    /// <summary>Text that is the same for two values exactly when they are deeply equal.</summary>
    public static string Identity(object? value) =>
        value switch
        {
            ValueList or ValueMap => GoFormat.Collection(value, Identity),
            string text => GoLiterals.Quote(text),
            _ => $"{Kind(value)}({GoFormat.Value(value)})",
        };

    private static bool AreEqual(object? a, object? b) =>
        a is null || b is null ? a == b
        : a is bool && b is bool ? a.Equals(b)
        : Compare(a, b) == 0;

    private static int Compare(object? a, object? b) =>
        (a, b) switch
        {
            (long x, long y) => x.CompareTo(y),
            (long or double, long or double) => Arguments.ToFloat(a).CompareTo(Arguments.ToFloat(b)),
            (string x, string y) => string.CompareOrdinal(x, y),
            (GoTime x, GoTime y) => x.Moment.CompareTo(y.Moment),
            _ => throw new TemplateException(
                $"incompatible types for comparison: {GoFormat.TypeName(a)} and {GoFormat.TypeName(b)}"
            ),
        };

    private static long Length(object? value) =>
        value switch
        {
            null => 0,
            string text => Encoding.UTF8.GetByteCount(text),
            System.Collections.ICollection items => items.Count,
            _ => throw new TemplateException($"a value of type {GoFormat.TypeName(value)} has no length"),
        };

    private static object? Index(object? target, object? key) =>
        (target, key) switch
        {
            (ValueMap map, _) => map.GetValueOrDefault(Arguments.ToText(key)),
            (ValueList or string, long at) when at < 0 || at >= Length(target) => throw new TemplateException(
                $"index out of range: {at}"
            ),
            (ValueList list, long at) => list[(int)at],
            (string text, long at) => (long)Encoding.UTF8.GetBytes(text)[at],
            _ => throw new TemplateException($"cannot index {GoFormat.TypeName(target)} with {GoFormat.TypeName(key)}"),
        };

    private static string Kind(object? value) =>
        value switch
        {
            null => "invalid",
            ValueList => "slice",
            ValueMap => "map",
            GoTime => "struct",
            _ => GoFormat.TypeName(value),
        };
}
