using System.Globalization;
using System.Text;
using Snab.Core.Notation;

namespace Snab.Core.Templates.Go;

/// <summary>Values as Go's <c>%v</c> prints them.</summary>
internal static class GoFormat
{
    public static string Value(object? data) =>
        data switch
        {
            string text => text,
            null => "<nil>",
            bool truth => truth ? "true" : "false",
            long number => number.ToString(CultureInfo.InvariantCulture),
            double number => Float(number),
            TimeSpan duration => Duration.Format(duration),
            ValueList or ValueMap => Collection(data, Value),
            _ => data.ToString() ?? "",
        };

    /// <summary>As text for a cmd or a variable: nothing for null, and a list joined by spaces.</summary>
    public static string Plain(object? data) => data as string ?? string.Join(' ', Words(data));

    public static IReadOnlyList<string> Words(object? data) =>
        data switch
        {
            null => [],
            ValueList list => [.. list.Where(item => item is not null).Select(Word)],
            _ => [Word(data)],
        };

    /// <summary>A list or a map, with <paramref name="leaf"/> applied to each key and plain value in it.</summary>
    public static string Collection(object data, Func<object?, string> leaf)
    {
        var text = new StringBuilder();
        Append(data, 0);
        return text.ToString();

        void Append(object? item, int depth)
        {
            CheckSize(text, depth);
            if (item is not (ValueList or ValueMap))
            {
                text.Append(leaf(item));
                return;
            }
            text.Append(item is ValueMap ? "map[" : "[");
            var isFirst = true;
            foreach (var (key, value) in Entries(item))
            {
                text.Append(isFirst ? "" : " ").Append(key is null ? "" : leaf(key) + ":");
                Append(value, depth + 1);
                isFirst = false;
            }
            text.Append(']');
        }
    }

    /// <summary>A map's entries in key order, or a list's items without keys.</summary>
    public static IEnumerable<(string? Key, object? Value)> Entries(object collection) =>
        collection is ValueMap map
            ? map.SortedKeys.Select(key => ((string?)key, map[key]))
            : ((ValueList)collection).Select(item => ((string?)null, item));

    public static void CheckSize(StringBuilder printed, int depth)
    {
        if (depth > 100 || printed.Length > RenderContext.MaxLength)
            throw new TemplateException("a value is too large to print, or contains itself");
    }

    /// <summary>The shortest digits that read back the same, with an exponent for large and tiny numbers.</summary>
    public static string Float(double number, int? exponentFrom = 6)
    {
        if (!double.IsFinite(number))
            return double.IsNaN(number) ? "NaN"
                : number > 0 ? "+Inf"
                : "-Inf";
        var (digits, exponent) = ShortestDigits(Math.Abs(number));
        var sign = double.IsNegative(number) ? "-" : "";
        if (exponentFrom is not null && (exponent < -4 || exponent >= exponentFrom))
            return $"{sign}{digits[0]}{(digits.Length > 1 ? "." : "")}{digits[1..]}e{(exponent < 0 ? '-' : '+')}{Math.Abs(exponent):00}";
        if (exponent < 0)
            return $"{sign}0.{new string('0', -exponent - 1)}{digits}";
        return sign
            + (digits.Length > exponent + 1 ? digits.Insert(exponent + 1, ".") : digits.PadRight(exponent + 1, '0'));
    }

    public static string TypeName(object? data) =>
        data switch
        {
            null => "<nil>",
            bool => "bool",
            long => "int",
            double => "float64",
            ValueList => "[]interface {}",
            ValueMap => "map[string]interface {}",
            GoTime => "time.Time",
            TimeSpan => "time.Duration",
            _ => "string",
        };

    // A float of 1000000 or 0.00001 reaches a program as that, not as 1e+06 or 1e-05.
    private static string Word(object? data) => data is double number ? Float(number, exponentFrom: null) : Value(data);

    private static (string Digits, int Exponent) ShortestDigits(double number)
    {
        if (number == 0)
            return ("0", 0);
        var parts = number.ToString("R", CultureInfo.InvariantCulture).Split('E');
        var point = parts[0].IndexOf('.') is >= 0 and var at ? at : parts[0].Length;
        var all = parts[0].Replace(".", "");
        var zeros = all.Length - all.TrimStart('0').Length;
        var scale = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        return (all.Trim('0'), point - zeros - 1 + scale);
    }
}
