using System.Text;
using Snab.Core.Notation;
using Snab.Core.Templates.Go;
using static System.StringComparison;
using static Snab.Core.Templates.Functions.Function;

namespace Snab.Core.Templates.Functions;

internal static class TextFunctions
{
    public static readonly FunctionTable Table = new()
    {
        { "raw", 1, a => new RawCode(GoFormat.Plain(a[0])) },
        { "shquote", 1, a => string.Join(' ', GoFormat.Words(a[0]).Select(ShellWords.Quote)) },
        { "shellQuote q", 1, a => ShellWords.QuoteBriefly(a.Text(0)) },
        {
            "splitArgs",
            1,
            a => new ValueList(ShellWords.Split(a.Text(0)) ?? throw new TemplateException("a quote is never closed"))
        },
        { "print", 0, Any, Print },
        { "println", 0, Any, a => string.Join(' ', a.All.Select(GoFormat.Value)) + "\n" },
        { "printf", 1, Any, a => GoPrintf.Format(a.Text(0), a.All[1..]) },
        { "hello", 0, _ => "Hello!" },
        { "toString", 1, a => GoFormat.Value(a[0]) },
        { "upper", 1, a => a.Text(0).ToUpperInvariant() },
        { "lower", 1, a => a.Text(0).ToLowerInvariant() },
        { "title", 1, a => Title(a.Text(0)) },
        { "trim", 1, a => a.Text(0).Trim() },
        { "trimAll trimall", 2, a => a.Text(0) == "" ? a.Text(1) : a.Text(1).Trim(a.Text(0).ToCharArray()) },
        { "trimPrefix", 2, a => a.Text(1).StartsWith(a.Text(0), Ordinal) ? a.Text(1)[a.Text(0).Length..] : a.Text(1) },
        { "trimSuffix", 2, a => a.Text(1).EndsWith(a.Text(0), Ordinal) ? a.Text(1)[..^a.Text(0).Length] : a.Text(1) },
        { "repeat", 2, a => Repeat(a.Text(1), a.Count(0)) },
        { "substr", 3, a => Substring(a.Text(2), a.Count(0), a.Count(1)) },
        { "trunc", 2, a => Truncate(a.Text(1), a.Count(0)) },
        { "contains", 2, a => a.Text(1).Contains(a.Text(0), Ordinal) },
        { "hasPrefix", 2, a => a.Text(1).StartsWith(a.Text(0), Ordinal) },
        { "hasSuffix", 2, a => a.Text(1).EndsWith(a.Text(0), Ordinal) },
        { "quote", 0, Any, a => string.Join(' ', Present(a.All).Select(text => GoLiterals.Quote(text))) },
        { "squote", 0, Any, a => string.Join(' ', Present(a.All).Select(text => $"'{text}'")) },
        { "cat", 0, Any, a => string.Join(' ', Present(a.All)) },
        { "indent", 2, a => Indent(a.Text(1), a.Count(0)) },
        { "nindent", 2, a => "\n" + Indent(a.Text(1), a.Count(0)) },
        { "replace", 3, a => Replace(a.Text(2), a.Text(0), a.Text(1)) },
        { "plural", 3, a => a.Integer(2) == 1 ? a.Text(0) : a.Text(1) },
        { "catLines", 1, a => a.Text(0).Replace("\r\n", " ").Replace('\n', ' ') },
        { "splitLines", 1, a => new ValueList(a.Text(0).Replace("\r\n", "\n").Split('\n')) },
        { "splitList", 2, a => new ValueList(Split(a.Text(1), a.Text(0), -1)) },
        { "split", 2, a => Numbered(Split(a.Text(1), a.Text(0), -1)) },
        { "splitn", 3, a => Numbered(Split(a.Text(2), a.Text(0), a.Count(1))) },
        { "join", 2, a => Join(a.Text(0), [.. Strings(a[1])]) },
        { "toStrings", 1, a => new ValueList(Strings(a[0])) },
        { "sortAlpha", 1, a => new ValueList(Strings(a[0]).Order(StringComparer.Ordinal)) },
    };

    /// <summary>Go's <c>Sprint</c>: a space goes between two operands when neither is a string.</summary>
    public static string Print(Arguments a) =>
        string.Concat(
            a.All.Select(
                (value, i) =>
                    (i > 0 && value is not string && a[i - 1] is not string ? " " : "") + GoFormat.Value(value)
            )
        );

    private static IEnumerable<string> Present(IEnumerable<object?> values) =>
        values.Where(value => value is not null).Select(GoFormat.Value);

    private static IEnumerable<string> Strings(object? value) => Present(value as ValueList ?? [value]);

    private static string Join(string separator, string[] parts)
    {
        Arguments.CheckLength(parts.Sum(part => (long)part.Length + separator.Length));
        return string.Join(separator, parts);
    }

    private static string Title(string text) =>
        string.Concat(text.Select((c, i) => i == 0 || IsSeparator(text[i - 1]) ? char.ToUpperInvariant(c) : c));

    private static bool IsSeparator(char c) =>
        char.IsAscii(c) ? !char.IsAsciiLetterOrDigit(c) && c != '_' : char.IsWhiteSpace(c);

    private static string Repeat(string text, int count) =>
        count < 0
            ? throw new TemplateException("the count is negative")
            : new StringBuilder(Arguments.CheckLength((long)text.Length * count)).Insert(0, text, count).ToString();

    // Go counts bytes.
    public static string Substring(string text, int start, int end)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        (start, end) = (Math.Max(start, 0), end < 0 ? bytes.Length : Math.Min(end, bytes.Length));
        return start <= end
            ? Encoding.UTF8.GetString(bytes, start, end - start)
            : throw new TemplateException("the start is out of range");
    }

    private static string Truncate(string text, int length) =>
        length >= 0 ? Substring(text, 0, length) : Substring(text, Encoding.UTF8.GetByteCount(text) + length, -1);

    private static string Indent(string text, int width) =>
        Repeat(" ", width) + Replace(text, "\n", "\n" + Repeat(" ", width));

    private static string Replace(string text, string old, string replacement) =>
        Join(
            replacement,
            old == "" ? ["", .. Split(text, "", -1), .. text == "" ? (string[])[] : [""]] : text.Split(old)
        );

    private static string[] Split(string text, string separator, int most)
    {
        if (separator != "")
            return text.Split(separator, most < 0 ? int.MaxValue : most);
        var letters = text.EnumerateRunes().Select(rune => rune.ToString()).ToArray();
        return most < 0 || most >= letters.Length ? letters
            : most == 0 ? []
            : [.. letters[..(most - 1)], string.Concat(letters[(most - 1)..])];
    }

    private static ValueMap Numbered(string[] parts) =>
        new(parts.Select((part, i) => KeyValuePair.Create($"_{i}", (object?)part)));
}
