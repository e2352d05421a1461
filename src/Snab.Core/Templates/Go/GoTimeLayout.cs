using System.Globalization;
using System.Text;

namespace Snab.Core.Templates.Go;

/// <summary>Go's time layouts, which spell out the moment <c>Mon Jan 2 15:04:05 MST 2006</c>.</summary>
internal static class GoTimeLayout
{
    // Longer fields come first, because they start like shorter ones.
    private static readonly string[] Fields = (
        "January Jan Monday Mon MST 2006 002 __2 _2 01 02 03 04 05 06 15 1 2 3 4 5 PM pm "
        + "Z07:00:00 Z070000 Z07:00 Z0700 Z07 -07:00:00 -070000 -07:00 -0700 -07"
    ).Split(' ');

    public static string Format(GoTime time, string layout) =>
        string.Concat(Split(layout).Select(part => part.IsField ? FormatField(time, part.Text) : part.Text));

    /// <summary>Null when the text does not follow the layout.</summary>
    public static GoTime? Parse(string layout, string text, TimeZoneInfo zone)
    {
        var format = new StringBuilder();
        var hasZone = false;
        var spellsFraction =
            layout.Contains("05.", StringComparison.Ordinal) || layout.Contains("05,", StringComparison.Ordinal);
        foreach (var (part, isField) in Split(layout))
        {
            hasZone |=
                isField && (part[0] is 'Z' or '-' || (part == "MST" && text.Contains("UTC", StringComparison.Ordinal)));
            if (!isField)
                format.Append('\\').Append(part);
            else if (part == "MST")
                format.Append('\'').Append(ZoneNameIn(text)).Append('\'');
            else
                format.Append(part == "05" && !spellsFraction ? "ss.FFFFFFF" : DotNetFormat(part));
        }
        const DateTimeStyles Styles = DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowInnerWhite;
        var culture = CultureInfo.InvariantCulture;
        if (!DateTimeOffset.TryParseExact(text + "|", format + "\\|", culture, Styles, out var moment))
            return null;
        if (hasZone)
            return new GoTime(moment, moment.Offset == TimeSpan.Zero ? "UTC" : Offset(moment.Offset, "-0700"));
        return GoTime.In(new DateTimeOffset(moment.DateTime, zone.GetUtcOffset(moment.DateTime)), zone);
    }

    public static string Offset(TimeSpan offset, string field)
    {
        if (field[0] == 'Z' && offset == TimeSpan.Zero)
            return "Z";
        var size = offset.Duration();
        var separator = field.Contains(':') ? ":" : "";
        string[] parts = [$"{size.Hours:00}", $"{size.Minutes:00}", "00"];
        return (offset < TimeSpan.Zero ? "-" : "+")
            + string.Join(separator, parts[..(field.Count(char.IsAsciiDigit) / 2)]);
    }

    private static string ZoneNameIn(string text) =>
        text.Split(' ').LastOrDefault(word => word.Length is >= 3 and <= 5 && word.All(char.IsAsciiLetterUpper))
        ?? "UTC";

    private static IEnumerable<(string Text, bool IsField)> Split(string layout)
    {
        for (var at = 0; at < layout.Length; )
        {
            var field = FieldAt(layout.AsSpan(at));
            yield return (field ?? layout[at].ToString(), field is not null);
            at += field?.Length ?? 1;
        }
    }

    private static string? FieldAt(ReadOnlySpan<char> rest)
    {
        if (rest is ['.' or ',', '0' or '9', ..])
        {
            var after = rest[1..].TrimStart(rest[1]);
            if (after is not [>= '0' and <= '9', ..])
                return rest[..^after.Length].ToString();
        }
        if (rest.StartsWith("_2006"))
            return null;
        foreach (var field in Fields)
        {
            if (rest.StartsWith(field) && !(field is "Jan" or "Mon" && rest[3..] is [>= 'a' and <= 'z', ..]))
                return field;
        }
        return null;
    }

    private static string FormatField(GoTime time, string field)
    {
        var moment = time.Moment;
        return field switch
        {
            "MST" => time.Zone,
            "002" => $"{moment.DayOfYear:000}",
            "__2" => $"{moment.DayOfYear, 3}",
            "_2" => $"{moment.Day, 2}",
            "pm" => moment.Hour < 12 ? "am" : "pm",
            ['Z' or '-', ..] => Offset(moment.Offset, field),
            ['.' or ',', ..] => Fraction(moment, field),
            _ => moment.ToString(
                DotNetFormat(field) is [var letter] ? $"%{letter}" : DotNetFormat(field),
                CultureInfo.InvariantCulture
            ),
        };
    }

    private static string Fraction(DateTimeOffset moment, string field)
    {
        var digits = $"{moment.Ticks % TimeSpan.TicksPerSecond:0000000}00"[..Math.Min(9, field.Length - 1)];
        digits = field[1] == '9' ? digits.TrimEnd('0') : digits;
        return digits.Length == 0 ? "" : field[0] + digits;
    }

    private static string DotNetFormat(string field) =>
        field switch
        {
            "January" => "MMMM",
            "Jan" => "MMM",
            "Monday" => "dddd",
            "Mon" => "ddd",
            "2006" => "yyyy",
            "06" => "yy",
            "01" => "MM",
            "1" => "M",
            "02" => "dd",
            "2" or "_2" => "d",
            "15" => "HH",
            "03" => "hh",
            "3" => "h",
            "04" => "mm",
            "4" => "m",
            "05" => "ss",
            "5" => "s",
            "PM" or "pm" => "tt",
            "Z07" or "-07" => "zz",
            ['Z' or '-', ..] => "K",
            ['.' or ',', ..] => field[0] + "FFFFFFF",
            _ => throw new TemplateException("a day of the year cannot be parsed"),
        };
}
