namespace Snab.Cli.Invoking;

/// <summary>The words and the exit code of a failure.</summary>
internal class FailureWording
{
    /// <summary>The one line that tells of it.</summary>
    public virtual string Summary(SnabException failure) =>
        failure is TaskFailure { Kind: FailureKind.CommandFailed or FailureKind.TimedOut } inTask
            ? $"{inTask.Culprit} failed: {failure.Message}"
            : failure.Message;

    /// <summary>Like any program, a bundle in a script or a pipe leaves the talking to the cmd that failed.</summary>
    public virtual bool IsSelfEvident(SnabException failure) =>
        failure is TaskFailure { Kind: FailureKind.CommandFailed, Tasks: [var named] } inTask
        && inTask.Culprit == named
        && failure.Message.StartsWith("exit status", StringComparison.Ordinal)
        && (!Streams.Error.IsTerminal || failure.ExitCode == 128 + Signals.BrokenPipe);

    public virtual void Print(SnabException failure, Identity identity) =>
        DiagnosticRenderer.Print(Summarised(failure), identity.Program);

    /// <summary>For a run that kept going: each failure, under the label of the task at fault.</summary>
    public virtual void PrintAll(TaskFailure failure, Identity identity)
    {
        foreach (var one in failure.Others.Prepend(failure))
            DiagnosticRenderer.Print(
                [.. one.Diagnostics.Select(fault => fault with { Message = $"{one.Culprit} failed: {fault.Message}" })],
                identity.Program
            );
    }

    /// <summary>The cmd's own, or those of sysexits(3).</summary>
    public virtual int ExitCode(SnabException failure, Settings? settings) =>
        failure.ExitCode
        ?? failure.Kind switch
        {
            FailureKind.Usage or FailureKind.InternalTask => 2,
            FailureKind.MissingVariable or FailureKind.DisallowedValue => 2,
            FailureKind.UnknownTask when failure.Diagnostics[0].Span.File is null => 2,
            FailureKind.NoFile => 66,
            FailureKind.Other or FailureKind.Precondition or FailureKind.Cancelled => 1,
            _ => 78,
        };

    public List<Diagnostic> Summarised(SnabException failure) =>
        [failure.Diagnostics[0] with { Message = Summary(failure) }, .. failure.Diagnostics.Skip(1)];
}
