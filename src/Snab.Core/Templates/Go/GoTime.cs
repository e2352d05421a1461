using Snab.Core.Notation;
using Snab.Core.Templates.Functions;

namespace Snab.Core.Templates.Go;

/// <summary>Go's <c>time.Time</c>, with the methods that templates call.</summary>
internal sealed record GoTime(DateTimeOffset Moment, string Zone)
{
    public static GoTime Now => In(DateTimeOffset.UtcNow, TimeZoneInfo.Local);

    public static GoTime In(DateTimeOffset moment, TimeZoneInfo zone)
    {
        var local = TimeZoneInfo.ConvertTime(moment, zone);
        var name = zone.IsDaylightSavingTime(moment) ? zone.DaylightName : zone.StandardName;
        var byOffset = local.Offset == TimeSpan.Zero ? "UTC" : GoTimeLayout.Offset(local.Offset, "-0700");
        return new GoTime(local, name.Length <= 5 ? name : byOffset);
    }

    public override string ToString() => GoTimeLayout.Format(this, "2006-01-02 15:04:05.999999999 -0700 MST");

    public object Call(string method, Arguments arguments) =>
        method switch
        {
            "Unix" => Moment.ToUnixTimeSeconds(),
            "UnixMilli" => Moment.ToUnixTimeMilliseconds(),
            "UnixMicro" => (Moment - DateTimeOffset.UnixEpoch).Ticks / 10,
            "UnixNano" => (Moment - DateTimeOffset.UnixEpoch).Ticks * 100,
            "Year" => (long)Moment.Year,
            "Month" => GoTimeLayout.Format(this, "January"),
            "Day" => (long)Moment.Day,
            "YearDay" => (long)Moment.DayOfYear,
            "Weekday" => GoTimeLayout.Format(this, "Monday"),
            "Hour" => (long)Moment.Hour,
            "Minute" => (long)Moment.Minute,
            "Second" => (long)Moment.Second,
            "Nanosecond" => Moment.Ticks % TimeSpan.TicksPerSecond * 100,
            "IsZero" => Moment.UtcTicks == 0,
            "String" => ToString(),
            "UTC" => In(Moment, TimeZoneInfo.Utc),
            "Local" => In(Moment, TimeZoneInfo.Local),
            "Format" => GoTimeLayout.Format(this, arguments.Text(0)),
            "Add" => this with
            {
                Moment = Moment + (arguments[0] as TimeSpan? ?? TimeSpan.FromTicks(arguments.Integer(0) / 100)),
            },
            "AddDate" => this with { Moment = AddDate(arguments.Count(0), arguments.Count(1), arguments.Count(2)) },
            "Sub" => Moment - arguments.Time(0).Moment,
            "Before" => Moment < arguments.Time(0).Moment,
            "After" => Moment > arguments.Time(0).Moment,
            "Equal" => Moment == arguments.Time(0).Moment,
            _ => throw new TemplateException($"a time has no method {method}"),
        };

    public static object Call(TimeSpan duration, string method) =>
        method switch
        {
            "Hours" => duration.TotalHours,
            "Minutes" => duration.TotalMinutes,
            "Seconds" => duration.TotalSeconds,
            "Milliseconds" => (long)duration.TotalMilliseconds,
            "String" => Duration.Format(duration),
            _ => throw new TemplateException($"a duration has no method {method}"),
        };

    // Go lets a day that the month lacks spill into the next one.
    private DateTimeOffset AddDate(int years, int months, int days) =>
        Moment.AddDays(1 - Moment.Day).AddMonths((years * 12) + months).AddDays(Moment.Day - 1 + days);
}
