using Snab.Core.Running.Output;

namespace Snab.Cli.Runs;

/// <summary><c>--timings</c>: a bar for each task that took time, from the start of the run to its end.</summary>
internal static class Timeline
{
    private const int TimeWidth = 9;

    public static string Draw(List<TaskRecord> records, HashSet<TaskRecord> criticalPath, int width, Style style)
    {
        var rows = records.FindAll(record => record.Duration > TimeSpan.Zero && record.Task.Steps.Count > 0);
        if (rows.Count == 0)
            return "";
        var labelWidth = Math.Min(rows.Max(row => Cells.Of(Printable.Of(row.Label))), width / 3);
        var (barWidth, total) = (Math.Max(10, width - labelWidth - TimeWidth - 5), rows.Max(row => row.End));
        string Line(TaskRecord row)
        {
            var from = Math.Min((int)(row.Start / total * barWidth), barWidth - 1);
            var length = Math.Max((int)Math.Round(row.End / total * barWidth) - from, 1);
            var isCritical = criticalPath.Contains(row);
            var bar = new string(isCritical ? '█' : '░', length);
            var label = Cells.Pad(Cells.Cut(Printable.Of(row.Label), labelWidth), labelWidth);
            var painted = row.Outcome == TaskOutcome.Failed ? style.Red(bar) : style.Cyan(bar);
            var time = EventWording.Rounded(row.Duration).PadLeft(barWidth - from - length + TimeWidth);
            return $"{(isCritical ? '*' : ' ')} {label} {new string(' ', from)}{painted} {time}\n";
        }
        return string.Concat(rows.Select(Line))
            + style.Dim($"* the critical path, {EventWording.Rounded(total)} in all")
            + "\n";
    }
}
