using Snab.Cli.CommandTree;
using Snab.Cli.Terminal;
using Snab.Core.Diagnostics;
using Snab.Core.Model;
using Snab.Core.Processes;
using Snab.Core.Running;

namespace Snab.Cli.Application;

/// <summary>Turns whatever went wrong into a message and an exit code. It learns how to as the invocation goes on.</summary>
internal sealed class FailureReport(Identity identity)
{
    private const int InternalError = 70;

    public FileFormat Format { get; set; }

    public CommandNode? Command { get; set; }

    public Settings? Settings { get; set; }

    /// <summary>The one line that tells of a failure.</summary>
    public static string Summary(SnabException failure, FileFormat format) =>
        failure is not TaskFailure { Kind: not FailureKind.Cycle } inTask ? failure.Message
        : format == FileFormat.Taskfile
            ? string.Concat(inTask.Tasks.Select(task => $"Failed to run task \"{task}\": ")) + failure.Message
        : failure.Kind is FailureKind.CommandFailed or FailureKind.TimedOut
            ? $"{inTask.Tasks[^1]} failed: {failure.Message}"
        : failure.Message;

    public int Guard(Func<int> work)
    {
        try
        {
            return work();
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    private int Report(Exception exception)
    {
        switch (exception)
        {
            case SnabException failure:
                Print(failure);
                return Format == FileFormat.Taskfile
                    ? ExitCodes.ForTaskfile(failure, Settings?.Is("exit-code") == true)
                    : ExitCodes.ForSnabfile(failure);
            case ReaderGoneException:
                return 128 + Signals.BrokenPipe;
            case OperationCanceledException:
                return Report(Signals.Failure());
            case IOException or UnauthorizedAccessException:
                return Report(new SnabException(FailureKind.Other, exception.Message));
            default:
                var detail = Settings?.Is("trace") == true ? exception.ToString() : exception.Message;
                DiagnosticRenderer.Print(
                    [
                        new Diagnostic(
                            $"internal error: {detail}",
                            Mend: "this is a fault in snab; --trace shows where, for a bug report"
                        ),
                    ],
                    identity.Program
                );
                return InternalError;
        }
    }

    private void Print(SnabException failure)
    {
        if (IsSelfEvident(failure))
            return;
        var isTaskfile = Format == FileFormat.Taskfile;
        if (
            isTaskfile
            && failure is TaskFailure inTask
            && Environment.GetEnvironmentVariable("GITHUB_ACTIONS") == "true"
        )
            Streams.Out.TryWrite(
                $"::error title=Task '{inTask.Tasks[0]}' failed::{failure.Message.ReplaceLineEndings("%0A")}\n"
            );
        if (isTaskfile && failure.Kind == FailureKind.Precondition)
        {
            DiagnosticRenderer.Print(failure.Diagnostics, "task", isTerse: true);
            failure = new TaskFailure(
                (failure as TaskFailure)?.Tasks ?? [],
                new SnabException(failure.Kind, "precondition not met")
            );
        }
        var first = failure.Diagnostics[0] with { Message = Summary(failure, Format) };
        DiagnosticRenderer.Print(
            [first, .. failure.Diagnostics.Skip(1)],
            isTaskfile && !identity.IsInstalled ? "task" : identity.Program,
            isTerse: isTaskfile
        );
        if (failure is { Kind: FailureKind.Usage } and not TaskFailure && Command is { } command)
            Streams.Error.TryWrite($"Run '{command.Path} --help' for usage.\n");
    }

    // Like any program, a bundle in a script or a pipe leaves the talking to the cmd that failed.
    private bool IsSelfEvident(SnabException failure) =>
        failure.Kind == FailureKind.Interrupted
            ? Settings?.Verbosity is null or 0
            : Format == FileFormat.Snabfile
                && failure is TaskFailure { Kind: FailureKind.CommandFailed, Tasks.Count: 1 }
                && failure.Message.StartsWith("exit status", StringComparison.Ordinal)
                && Settings?.Verbosity is null or 0
                && (!Streams.Error.IsTerminal || failure.ExitCode == 128 + Signals.BrokenPipe);
}
