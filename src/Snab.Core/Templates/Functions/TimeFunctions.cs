using Snab.Core.Notation;
using Snab.Core.Templates.Go;

namespace Snab.Core.Templates.Functions;

internal static class TimeFunctions
{
    private const string IsoDate = "2006-01-02";

    public static readonly FunctionTable Table = new()
    {
        { "now", 0, _ => GoTime.Now },
        { "date", 2, a => Format(a.Text(0), a.Time(1), "Local") },
        { "dateInZone date_in_zone", 3, a => Format(a.Text(0), a.Time(1), a.Text(2)) },
        { "htmlDate", 1, a => Format(IsoDate, a.Time(0), "Local") },
        { "htmlDateInZone", 2, a => Format(IsoDate, a.Time(0), a.Text(1)) },
        { "dateModify date_modify", 2, a => Shift(a) ?? a.Time(1) },
        {
            "mustDateModify must_date_modify",
            2,
            a => Shift(a) ?? throw new TemplateException($"'{a.Text(0)}' is not a duration")
        },
        { "toDate", 2, a => Parse(a) ?? new GoTime(DateTimeOffset.MinValue, "UTC") },
        {
            "mustToDate",
            2,
            a => Parse(a) ?? throw new TemplateException($"'{a.Text(1)}' does not follow the layout '{a.Text(0)}'")
        },
        { "unixEpoch", 1, a => $"{a.Time(0).Moment.ToUnixTimeSeconds()}" },
        { "ago", 1, a => Duration.Format(TimeSpan.FromSeconds(Math.Round(Since(a.Time(0)).TotalSeconds))) },
        { "duration", 1, a => Duration.Format(TimeSpan.FromSeconds(a.Integer(0))) },
        { "durationRound", 1, a => LargestUnit(ToDuration(a[0]).Duration()) },
    };

    private static TimeSpan Since(GoTime time) => DateTimeOffset.UtcNow - time.Moment;

    private static string Format(string layout, GoTime time, string zoneName)
    {
        var zone =
            zoneName == "Local" ? TimeZoneInfo.Local
            : TimeZoneInfo.TryFindSystemTimeZoneById(zoneName, out var found) ? found
            : TimeZoneInfo.Utc;
        return GoTimeLayout.Format(GoTime.In(time.Moment, zone), layout);
    }

    private static GoTime? Shift(Arguments a) =>
        Duration.Parse(a.Text(0)) is { } change ? a.Time(1) with { Moment = a.Time(1).Moment + change } : null;

    private static GoTime? Parse(Arguments a) => GoTimeLayout.Parse(a.Text(0), a.Text(1), TimeZoneInfo.Local);

    private static TimeSpan ToDuration(object? value) =>
        value switch
        {
            string text => Duration.Parse(text) ?? TimeSpan.Zero,
            long nanoseconds => TimeSpan.FromTicks(nanoseconds / 100),
            GoTime time => Since(time),
            _ => value as TimeSpan? ?? TimeSpan.Zero,
        };

    private static string LargestUnit(TimeSpan span) =>
        span.TotalDays > 365 ? $"{span.Days / 365}y"
        : span.TotalDays > 30 ? $"{span.Days / 30}mo"
        : span.TotalDays > 1 ? $"{span.Days}d"
        : span.TotalHours > 1 ? $"{(int)span.TotalHours}h"
        : span.TotalMinutes > 1 ? $"{(int)span.TotalMinutes}m"
        : span.TotalSeconds > 1 ? $"{(int)span.TotalSeconds}s"
        : "0s";
}
