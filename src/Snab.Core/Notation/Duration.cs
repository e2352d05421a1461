using System.Globalization;

namespace Snab.Core.Notation;

/// <summary>Durations in Go's notation, such as <c>300ms</c> and <c>1h30m</c>.</summary>
internal static class Duration
{
    public const string Hint = "write it like 300ms, 45s or 1h30m";

    public static TimeSpan? Parse(string text)
    {
        var rest = text.AsSpan(text is ['-' or '+', ..] ? 1 : 0);
        if (rest is "0")
            return TimeSpan.Zero;
        double nanoseconds = 0;
        do
        {
            var digits = rest.IndexOfAnyExcept("0123456789.");
            if (digits <= 0 || !double.TryParse(rest[..digits], CultureInfo.InvariantCulture, out var amount))
                return null;
            rest = rest[digits..];
            var letters = rest.IndexOfAny("0123456789.") is >= 0 and var next ? next : rest.Length;
            nanoseconds += amount * NanosecondsIn(rest[..letters]);
            rest = rest[letters..];
        } while (!rest.IsEmpty);
        return nanoseconds < long.MaxValue
            ? TimeSpan.FromTicks((long)Math.Round(nanoseconds / 100) * (text[0] == '-' ? -1 : 1))
            : null;
    }

    public static string Format(TimeSpan duration)
    {
        if (duration < TimeSpan.Zero)
            return "-" + Format(-duration);
        if (duration == TimeSpan.Zero)
            return "0s";
        if (duration.TotalMicroseconds < 1)
            return $"{duration.Ticks * 100}ns";
        if (duration.TotalMilliseconds < 1)
            return Decimal(duration.Ticks / 10m) + "µs";
        if (duration.TotalSeconds < 1)
            return Decimal(duration.Ticks / 10_000m) + "ms";
        var seconds = Decimal(duration.Ticks % TimeSpan.TicksPerMinute / 10_000_000m) + "s";
        return duration.TotalHours >= 1 ? $"{(long)duration.TotalHours}h{duration.Minutes}m{seconds}"
            : duration.Minutes > 0 ? $"{duration.Minutes}m{seconds}"
            : seconds;
    }

    private static string Decimal(decimal amount) => amount.ToString("0.#######", CultureInfo.InvariantCulture);

    private static double NanosecondsIn(ReadOnlySpan<char> unit) =>
        unit switch
        {
            "ns" => 1,
            "us" or "µs" or "μs" => 1e3,
            "ms" => 1e6,
            "s" => 1e9,
            "m" => 60e9,
            "h" => 3600e9,
            _ => double.NaN,
        };
}
