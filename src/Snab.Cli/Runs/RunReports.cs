using System.Text.Json;
using Snab.Core.Running.Output;
using Snab.Core.Running.Preparing;

namespace Snab.Cli.Runs;

/// <summary>What is told when a run has ended: the summary, <c>--timings</c> and <c>--report</c>.</summary>
internal static class RunReports
{
    private static readonly (string Word, string Text)[] Wordings =
    [
        ("ran", "ran"),
        ("restored", "restored"),
        ("up_to_date", "up to date"),
        ("skipped", "skipped"),
        ("failed", "failed"),
        ("cancelled", "cancelled"),
        ("not_started", "did not start"),
    ];

    /// <summary>Runs the tasks, shows their failure, and then reports. Returns the exit code.</summary>
    public static int Around(CommandContext context, Session session, List<TaskRequest> requests, Action run)
    {
        var (options, file) = (session.Options, ReportPath(context));
        var mayRunMany = options.RunsEachMember || options.Since is not null || options.KeepGoing;
        var wantsSummary = mayRunMany && !options.Silent && !options.Dry;
        if (wantsSummary || file is not null || context.Get(RunFlags.Timings))
            session.Log = new RunLog(session.Bundle.Edges);

        var exitCode = context.Report.Guard(() =>
        {
            run();
            return 0;
        });
        if (session.Log is not { } log)
            return exitCode;
        var (records, style) = (log.Complete(requests), Style.For(Streams.Error));
        if (context.Get(RunFlags.Timings))
            Streams.Error.TryWrite(Timeline.Draw(records, log.CriticalPath(records), Streams.Error.Width, style));
        if (wantsSummary)
            Streams.Error.TryWrite(Summary(records, log.Elapsed, context.Identity.Program, style));
        var failedToReport = file is null ? 0 : context.Report.Guard(() => Write(file, records));
        return exitCode == 0 ? failedToReport : exitCode;
    }

    private static string? ReportPath(CommandContext context)
    {
        if (context.Get(RunFlags.Report) is not { } given)
            return null;
        if (given is "-" or "/dev/stdout")
            return "-";
        var path = Folders.Resolve(given, Folders.Current);
        // `--report build` may be a slip for `--report FILE build`.
        var isReport =
            File.Exists(path)
            && TextFile.ReadKeepingBytes(path).Text is var text
            && (
                text.Trim() == ""
                || text.ReplaceLineEndings("\n").StartsWith("{\n  \"tasks\": [", StringComparison.Ordinal)
            );
        return Path.Exists(path) && !isReport
            ? throw new Misuse($"{given} is not a report of snab's", "move it, or give --report another file")
            : path;
    }

    private static string Summary(List<TaskRecord> records, TimeSpan elapsed, string program, Style style)
    {
        var counts = Enum.GetValues<TaskOutcome>()
            .Select(outcome => (Outcome: outcome, Count: records.Count(record => record.Outcome == outcome)))
            .Where(one => one.Count > 0 || one.Outcome is not (TaskOutcome.Skipped or TaskOutcome.Cancelled))
            .Select(one => $"{one.Count} {Wordings[(int)one.Outcome].Text}");
        var failures = records
            .Where(record => record.Outcome == TaskOutcome.Failed)
            .Select(record =>
                $"  {style.Red("failed:")} {Printable.Of(record.Label)}{(record.ExitCode is { } code ? $" (exit code {code})" : "")}\n"
            );
        return $"{program}: {string.Join(", ", counts)}, in {EventWording.Rounded(elapsed)}\n{string.Concat(failures)}";
    }

    private static int Write(string path, List<TaskRecord> records)
    {
        var text = JsonOutput.Object(json => json.WriteObjects("tasks", records, record => Write(json, record)));
        if (path == "-")
            Streams.Out.Write(text + "\n");
        else
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            AtomicFile.Write(path, Encoding.UTF8.GetBytes(text + "\n"));
        }
        return 0;
    }

    private static void Write(Utf8JsonWriter json, TaskRecord record)
    {
        json.WriteString("task", record.Name);
        json.WriteString("label", record.Label);
        json.WriteString("outcome", Wordings[(int)record.Outcome].Word);
        json.WriteNumber("start_ms", (long)record.Start.TotalMilliseconds);
        json.WriteNumber("duration_ms", (long)record.Duration.TotalMilliseconds);
        json.WriteNumberOrNull("exit_code", record.ExitCode);
    }
}
