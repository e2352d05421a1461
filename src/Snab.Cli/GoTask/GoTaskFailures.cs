using Snab.Core.Loading.Remote;

namespace Snab.Cli.GoTask;

/// <summary>go-task's words and exit codes for a failure.</summary>
internal sealed class GoTaskFailures : FailureWording
{
    private const int TaskFailed = 201;

    public override string Summary(SnabException failure) =>
        failure is TaskFailure { Kind: not FailureKind.Cycle } inTask
            ? string.Concat(inTask.Tasks.Select(task => $"Failed to run task \"{task}\": ")) + failure.Message
            : failure.Message;

    public override bool IsSelfEvident(SnabException failure) => false;

    public override void Print(SnabException failure, Identity identity)
    {
        var tasks = (failure as TaskFailure)?.Tasks ?? [];
        if (GoTaskBehaviour.IsSwitchedOn("GITHUB_ACTIONS"))
            Streams.Out.TryWrite(RemoteAddress.MaskLogins(Annotation(failure, tasks)).ReplaceLineEndings("%0A") + "\n");
        if (failure.Kind == FailureKind.Precondition)
        {
            DiagnosticRenderer.Print(failure.Diagnostics, "task", isTerse: true);
            failure = tasks
                .Reverse()
                .Aggregate(new SnabException(failure.Kind, "precondition not met"), (cause, task) =>
                    TaskFailure.In(task, cause)
                );
        }
        DiagnosticRenderer.Print(Summarised(failure), identity.IsInstalled ? identity.Program : "task", isTerse: true);
    }

    private static string Annotation(SnabException failure, IReadOnlyList<string> tasks)
    {
        var inner = string.Concat(tasks.Skip(1).Select(task => $"task: Failed to run task \"{task}\": "));
        var speaker = failure.Kind == FailureKind.CommandFailed ? "" : "task: ";
        return $"::error title=Task {(tasks.Count > 0 ? $"'{tasks[0]}' " : "")}failed::{inner}{speaker}{failure.Message}";
    }

    public override void PrintAll(TaskFailure failure, Identity identity)
    {
        foreach (var one in failure.Others.Prepend(failure))
            Print(TaskFailure.In(one.Culprit, new SnabException(one.Kind, one.Diagnostics)), identity);
    }

    public override int ExitCode(SnabException failure, Settings? settings) =>
        failure.Kind switch
        {
            FailureKind.Interrupted or FailureKind.AlreadyExists or FailureKind.RemoteFile => failure.ExitCode ?? 1,
            _ when failure is TaskFailure { Tasks.Count: > 0 } && settings?.Get(GoTaskFlags.ExitCode) == true =>
                failure.ExitCode ?? TaskFailed,
            _ when failure is TaskFailure { Tasks.Count: > 0 } => TaskFailed,
            FailureKind.Usage => 2,
            FailureKind.NoFile or FailureKind.MissingInclude => 100,
            FailureKind.WrongShape => 102,
            FailureKind.UnsupportedVersion => 107,
            FailureKind.InvalidFile => 109,
            FailureKind.IncludeCycle => 110,
            FailureKind.IncludeChecksum => 111,
            FailureKind.UnknownTask => 200,
            FailureKind.InternalTask => 202,
            FailureKind.NameConflict => 203,
            FailureKind.MissingVariable => 206,
            FailureKind.DisallowedValue => 207,
            _ => 1,
        };
}
