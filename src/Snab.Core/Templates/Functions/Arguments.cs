using Snab.Core.Notation;
using Snab.Core.Templates.Go;

namespace Snab.Core.Templates.Functions;

/// <summary>A function wanted text and got a list, so it is to be called for each item.</summary>
internal sealed class ListForTextException(int index) : Exception
{
    public int Index => index;
}

/// <summary>A function's arguments, converted as loosely as slim-sprig converts them.</summary>
/// <param name="areTyped">As in Go, only text will do for text, and only a list for a list.</param>
internal sealed class Arguments(object?[] values, bool areTyped = false)
{
    public object?[] All { get; } = Array.ConvertAll(values, value => value is RawCode raw ? raw.Code : value);

    public int Length => All.Length;

    public object? this[int index] =>
        index < All.Length ? All[index] : throw new TemplateException("an argument is missing");

    public IEnumerable<string> Texts => Enumerable.Range(0, Length).Select(Text);

    public static string ToText(object? value) => value is null ? "" : GoFormat.Value(value);

    public static long ToInteger(object? value) =>
        value switch
        {
            long number => number,
            double number => (long)number,
            true => 1,
            string text => Numbers.Whole(text) ?? 0,
            _ => 0,
        };

    public static double ToFloat(object? value) =>
        value switch
        {
            double number => number,
            string text => Numbers.Float(text) ?? 0,
            _ => ToInteger(value),
        };

    public static int CheckLength(long length) =>
        length <= RenderContext.MaxLength
            ? (int)length
            : throw new TemplateException("the text would pass the limit of 8 MiB");

    public string Text(int index) =>
        this[index] switch
        {
            not string when areTyped => throw Wrong(index, "text", "toString"),
            ValueList => throw new ListForTextException(index),
            var value => ToText(value),
        };

    public long Integer(int index) => ToInteger(this[index]);

    public int Count(int index) => (int)Math.Clamp(Integer(index), -int.MaxValue, int.MaxValue);

    public double Float(int index) => ToFloat(this[index]);

    public ValueList List(int index) =>
        this[index] is null && !areTyped ? [] : this[index] as ValueList ?? throw Wrong(index, "a list");

    public ValueMap Map(int index) => this[index] is null ? [] : this[index] as ValueMap ?? throw Wrong(index, "a map");

    /// <summary>A time, or seconds since 1970; anything else means now.</summary>
    public GoTime Time(int index) =>
        this[index] switch
        {
            GoTime time => time,
            long seconds => GoTime.In(DateTimeOffset.FromUnixTimeSeconds(seconds), TimeZoneInfo.Local),
            _ => GoTime.Now,
        };

    private TemplateException Wrong(int index, string wanted, string? converter = null)
    {
        var fault = $"argument {index + 1} must be {wanted}";
        if (this[index] is null)
            return new($"{fault}, but it has no value; set the variable, or pipe it through default");
        var hint = converter is null ? "" : $"; pipe it through {converter}";
        return new($"{fault}, but its type is {GoFormat.TypeName(this[index])}{hint}");
    }
}
