namespace Snab.Cli.Invoking;

/// <summary>Turns whatever went wrong into a message and an exit code. It learns how to as the invocation goes on.</summary>
internal sealed class FailureReport(Identity identity, FailureWording wording)
{
    private const int InternalError = 70;

    public CommandNode? Command { get; set; }

    public Settings? Settings { get; set; }

    public int Guard(Func<int> work)
    {
        try
        {
            return work();
        }
        catch (Exception e)
        {
            return e switch
            {
                SnabException failure => Report(failure),
                ReaderGoneException => 128 + Signals.BrokenPipe,
                OperationCanceledException => Report(Signals.Failure()),
                IOException or UnauthorizedAccessException => Report(new Refusal(e.Message)),
                _ => ReportInternalError(e),
            };
        }
    }

    private int Report(SnabException failure)
    {
        var isSelfEvident = failure.Kind == FailureKind.Interrupted || wording.IsSelfEvident(failure);
        if (failure is TaskFailure { KeptGoing: true, Kind: not FailureKind.Interrupted } first)
            wording.PrintAll(first, identity);
        else if (!isSelfEvident || Settings?.Verbosity > 0)
            wording.Print(failure, identity);
        if (failure.Kind == FailureKind.Usage && failure is not TaskFailure { Tasks.Count: > 0 } && Command is not null)
            Streams.Error.TryWrite($"Run '{Command.HelpCall()}' for usage.\n");
        return wording.ExitCode(failure, Settings);
    }

    private int ReportInternalError(Exception exception)
    {
        const string Hint = "this is a fault in snab; --trace shows where, for a bug report";
        var detail = Settings?.Get(Settings.Trace) == true ? exception.ToString() : exception.Message;
        DiagnosticRenderer.Print([new Diagnostic($"internal error: {detail}", Hint: Hint)], identity.Program);
        return InternalError;
    }
}
