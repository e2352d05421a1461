using Snab.Core.Model;
using Snab.Core.Running;

namespace Snab.Cli.Terminal;

/// <summary>Which events are told, and in what words: go-task's for a Taskfile.</summary>
internal sealed class EventWording(FileFormat format, RunOptions options, string program, Style style)
{
    private bool IsGoTask => format == FileFormat.Taskfile;

    private string Speaker => IsGoTask ? "task" : program;

    /// <summary>A line without its newline, or null for silence.</summary>
    public string? Describe(RunEvent happened) =>
        happened switch
        {
            CommandStarted started when options.Verbosity > 0 || !started.IsSilent || (options.Dry && !IsGoTask) =>
                style.Green(
                    $"{(IsGoTask ? "task: " : "")}[{started.Task}] {(IsGoTask ? started.Command : started.Command.TrimEnd())}"
                ),
            CommandEnded ended when options.Verbosity > 1 => style.Dim(
                $"{(IsGoTask ? "task: " : "")}[{ended.Task}] took {Rounded(ended.Elapsed)}"
            ),
            TaskStarted started when options.Verbosity > (IsGoTask ? 0 : 2) => style.Magenta(
                $"{Speaker}: \"{started.Task}\" started"
            ),
            TaskEnded { Failure: null } ended when options.Verbosity > 0 => style.Magenta(
                $"{Speaker}: \"{ended.Task}\" finished in {Rounded(ended.Elapsed)}"
            ),
            TaskEnded { Failure: not OperationCanceledException } ended when options.Verbosity > 0 => style.Red(
                $"{Speaker}: \"{ended.Task}\" failed: {ended.Failure!.Message}, after {Rounded(ended.Elapsed)}"
            ),
            TaskUpToDate fresh
                when options.Verbosity > 0 || !fresh.IsSilent || (fresh.WasNamed && !IsGoTask && !options.Silent) =>
                style.Magenta($"{Speaker}: Task \"{fresh.Task}\" is up to date"),
            Outcome outcome =>
                $"{outcome.Label} {style.Dim("…")} {(outcome.Succeeded ? style.Green("[ ok ]") : style.Red("[fail]"))}",
            Message message => message.Text,
            Notice notice when options.Verbosity >= notice.Level => style.Yellow($"{Speaker}: {notice.Text}"),
            _ => null,
        };

    public static string Rounded(TimeSpan elapsed) =>
        Duration.Format(
            TimeSpan.FromMilliseconds(
                elapsed.TotalSeconds < 1
                    ? Math.Ceiling(elapsed.TotalMilliseconds)
                    : Math.Round(elapsed.TotalMilliseconds / 10) * 10
            )
        );
}
