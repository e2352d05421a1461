using Snab.Core.Loading.Remote;

namespace Snab.Cli.Terminal;

/// <summary>Which events are told, and in what words.</summary>
internal class EventWording(RunOptions options, string speaker, Style style)
{
    protected virtual int VerbosityForStarts => 3;

    private bool IsVerbose => options.Verbosity > 0;

    /// <summary>A line without its newline, or null for silence.</summary>
    public string? Describe(RunEvent happened) =>
        happened switch
        {
            CommandStarted started when IsVerbose || !started.IsSilent || TellsDespiteSilence(started) => style.Green(
                CommandLine(started.Call.Label, Shown(started.Command))
            ),
            CommandEnded ended when options.Verbosity > 1 => style.Dim(
                CommandLine(ended.Call.Label, $"took {Rounded(ended.Elapsed)}")
            ),
            TaskStarted started when options.Verbosity >= VerbosityForStarts => style.Magenta(
                $"{speaker}: \"{NameOf(started.Call)}\" started"
            ),
            TaskEnded ended when IsVerbose => Ending(ended),
            TaskUpToDate fresh when IsVerbose || !fresh.IsSilent || TellsDespiteSilence(fresh) => style.Magenta(
                $"{speaker}: Task \"{fresh.Name}\" is up to date"
            ),
            TaskStale stale when IsVerbose => style.Magenta(
                Printable.Of(
                    $"{speaker}: \"{stale.Call.Label}\" runs: {string.Join("; ", stale.Reasons.Select(reason => reason.Text))}"
                )
            ),
            TaskRestored restored when IsVerbose || !options.Silent => style.Magenta(
                $"{speaker}: Task \"{restored.Call.Label}\" is restored from the cache"
            ),
            ServiceReady ready when IsVerbose || (Streams.Error.IsTerminal && !options.Silent) => style.Green(
                $"{speaker}: \"{ready.Call.Label}\" is ready after {Rounded(ready.Elapsed)}"
            ),
            Outcome outcome =>
                $"{outcome.Label} {style.Dim("…")} {(outcome.Succeeded ? style.Green("[ ok ]") : style.Red("[fail]"))}",
            Message message => message.Text,
            Notice notice when options.Verbosity >= notice.Level => style.Yellow(
                $"{speaker}: {RemoteAddress.MaskLogins(notice.Text)}"
            ),
            _ => null,
        };

    protected virtual string NameOf(CallInfo call) => call.Label;

    protected virtual string CommandLine(string task, string text) => $"[{task}] {text}";

    protected virtual string Shown(string command) => command.TrimEnd();

    // Otherwise a dry run, or a named task that is up to date, would say nothing at all.
    protected virtual bool TellsDespiteSilence(RunEvent happened) =>
        happened is TaskUpToDate fresh ? fresh.WasNamed && !options.Silent : options.Dry;

    private string? Ending(TaskEnded ended) =>
        ended.Failure switch
        {
            null => style.Magenta($"{speaker}: \"{NameOf(ended.Call)}\" finished in {Rounded(ended.Elapsed)}"),
            OperationCanceledException => null,
            var failure => style.Red(
                $"{speaker}: \"{NameOf(ended.Call)}\" failed: {RemoteAddress.MaskLogins(failure.Message)}, after {Rounded(ended.Elapsed)}"
            ),
        };

    public static string Rounded(TimeSpan elapsed)
    {
        var exact = elapsed.TotalMilliseconds;
        return Duration.Format(
            TimeSpan.FromMilliseconds(exact < 1000 ? Math.Ceiling(exact) : Math.Round(exact / 10) * 10)
        );
    }
}
