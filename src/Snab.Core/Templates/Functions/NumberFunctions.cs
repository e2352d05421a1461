using Snab.Core.Notation;
using Snab.Core.Templates.Go;
using static Snab.Core.Templates.Functions.Function;

namespace Snab.Core.Templates.Functions;

internal static class NumberFunctions
{
    public static readonly FunctionTable Table = new()
    {
        { "atoi int int64", 1, a => a.Integer(0) },
        { "float64", 1, a => a.Float(0) },
        { "toDecimal", 1, a => Numbers.Integer("0o" + a.Text(0)) ?? 0 },
        { "add", 0, Any, a => Integers(a).Aggregate(0L, (x, y) => unchecked(x + y)) },
        { "add1", 1, a => a.Integer(0) + 1 },
        { "sub", 2, a => a.Integer(0) - a.Integer(1) },
        { "mul", 1, Any, a => Integers(a).Aggregate((x, y) => unchecked(x * y)) },
        { "div", 2, a => a.Integer(0) / Divisor(a) },
        { "mod", 2, a => a.Integer(0) % Divisor(a) },
        { "max biggest", 1, Any, a => Integers(a).DefaultIfEmpty().Max() },
        { "min", 1, Any, a => Integers(a).DefaultIfEmpty().Min() },
        { "maxf", 1, Any, a => a.All.Select(Arguments.ToFloat).Max() },
        { "minf", 1, Any, a => a.All.Select(Arguments.ToFloat).Min() },
        { "floor", 1, a => Math.Floor(a.Float(0)) },
        { "ceil", 1, a => Math.Ceiling(a.Float(0)) },
        { "round", 2, 3, a => Round(a.Float(0), a.Count(1), a.Length > 2 ? a.Float(2) : 0.5) },
        {
            "randInt",
            0,
            2,
            a => a.Length == 2 ? Random.Shared.NextInt64(a.Integer(0), a.Integer(1)) : Random.Shared.NextInt64()
        },
        { "randIntN", 1, a => Random.Shared.NextInt64(a.Integer(0)) },
        { "until", 1, a => Steps(0, a.Integer(0), a.Integer(0) < 0 ? -1 : 1) },
        { "untilStep", 3, a => Steps(a.Integer(0), a.Integer(1), a.Integer(2)) },
        { "seq", 0, Any, a => GoFormat.Plain(Sequence([.. Integers(a)])) },
    };

    private static IEnumerable<long> Integers(Arguments a) =>
        a.All.SelectMany(value => value as ValueList ?? [value]).Select(Arguments.ToInteger);

    private static long Divisor(Arguments a) =>
        a.Integer(1) is not 0 and var divisor ? divisor : throw new TemplateException("division by zero");

    private static double Round(double number, int places, double roundUpFrom)
    {
        var scale = Math.Pow(10, places);
        var scaled = number * scale;
        return (scaled - Math.Truncate(scaled) >= roundUpFrom ? Math.Ceiling(scaled) : Math.Floor(scaled)) / scale;
    }

    private static ValueList Sequence(long[] numbers) =>
        numbers switch
        {
            [var end] => Sequence([1, end]),
            [var start, var end] => Sequence([start, end < start ? -1 : 1, end]),
            [var start, var step, var end] => Steps(start, end + (end < start ? -1 : 1), step),
            _ => [],
        };

    private static ValueList Steps(long start, long stop, long step)
    {
        var count = step == 0 ? 0 : Math.Ceiling(((double)stop - start) / step);
        return count > RenderContext.MaxItems
            ? throw new TemplateException($"the list would pass the limit of {RenderContext.MaxItems:N0} items")
            : new ValueList(Enumerable.Range(0, (int)Math.Max(count, 0)).Select(i => (object?)(start + (i * step))));
    }
}
