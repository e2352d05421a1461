using System.Diagnostics;
using Snab.Core.Processes;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Output;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Resolving;
using Snab.Core.Shells;
using Snab.Core.Templates;

namespace Snab.Core.Running.Executing;

/// <summary>Runs one round of one cmd, with its condition, time limit, retries and report.</summary>
/// <param name="keep">Takes the name and value of what the cmd captures.</param>
internal sealed class StepRunner(TaskRun run, Step step, Round round, RunTask runTask, Action<string, Value> keep)
{
    private readonly Scope _scope = round.In(run.Scope);
    private ShellCommand? _command;
    private TaskRequest? _call;
    private OutputLabels? _labels;
    private string? _report;
    private bool? _isWanted;

    public Step Step => step;

    public Round Round => round;

    /// <summary>Even when the task's <c>ignore_error</c> lets it go on, that is no success to remember.</summary>
    public bool HasFailed { get; private set; }

    /// <summary>Does the work, and lets the failure of a cmd pass when it is to be ignored.</summary>
    public static void Tolerating(bool ignoresErrors, TaskRun run, Action work)
    {
        try
        {
            work();
        }
        catch (SnabException e) when (ignoresErrors && e.Kind is FailureKind.CommandFailed or FailureKind.TimedOut)
        {
            run.Session.Host.Report(new Notice($"[{run.Label}] command error ignored: {e.Message}", Level: 1));
        }
    }

    public StepRunner Render()
    {
        if (step.Script is not null)
        {
            _command ??= run.Shell.Compose(step, _scope);
            _labels ??= run.LabelsFor(run.Session.Output);
        }
        _report ??= step.Report is { } report ? run.Show(report, _scope) : null;
        return this;
    }

    /// <summary>Does all that touches the task's scope. False when the step is not to run.</summary>
    public bool Prepare(Stopping stop)
    {
        // A template may choose to call no task.
        if (
            _isWanted is null
            && step.Call?.Name is { IsLiteral: false } name
            && Template.Render(name, _scope).Text == ""
        )
            return false;
        _isWanted ??= step.If is null || new Condition(run, step.If, _scope).Holds(stop);
        if (_isWanted == false)
            run.Session.Host.Report(new Notice($"[{run.Label}] if condition not met - skipped", Level: 1));
        else if (Render().Step.Call is not null)
            _call ??= Calls.Resolve(step, run, _scope);
        return _isWanted.Value;
    }

    public void Run(Stopping stop) =>
        Tolerating(step.IgnoreError || run.Task.IgnoreError, run, () => RunAndReport(stop));

    private void RunAndReport(Stopping stop)
    {
        var succeeded = false;
        try
        {
            for (var retries = step.Retries; !Attempt(stop, mayFail: retries > 0); retries--)
                run.Session.Host.Report(
                    new Notice($"[{run.Label}] failed; trying again ({step.Retries - retries + 1} of {step.Retries})")
                );
            succeeded = true;
        }
        finally
        {
            HasFailed = !succeeded && !step.IgnoreError;
            foreach (var log in HasFailed ? run.Session.Recordings.LogsOf(run.Request) : [])
                log.Flaw = $"a cmd of \"{run.Label}\" failed";
            if (_report is not null && _isWanted == true && !run.Session.Options.Dry)
                run.Session.Host.Report(new Outcome(_report, succeeded));
        }
    }

    private bool Attempt(Stopping stop, bool mayFail)
    {
        try
        {
            stop.Within(
                step.Timeout,
                step.Call is { } call ? $"the call to \"{call.Name.Text}\"" : "the command",
                RunOnce
            );
            return true;
        }
        catch (SnabException e) when (mayFail && e.Kind is FailureKind.CommandFailed or FailureKind.TimedOut)
        {
            return false;
        }
    }

    private void RunOnce(Stopping stop)
    {
        if (!Prepare(stop))
            return;
        if (_call is { } call)
            run.Session.Slots.Yielding(() => runTask(call with { }, stop));
        else
            RunScript(_command!, stop);
    }

    private void RunScript(ShellCommand command, Stopping stop)
    {
        if (string.IsNullOrWhiteSpace(command.Script.Shown) && command.Script.Variables.Count == 0)
            return;
        var session = run.Session;
        var isSilent = session.Options.Silent || run.Request.IsSilent || (step.Silent ?? run.Task.Silent);
        session.Host.Report(new CommandStarted(run.Call, command.Script.Shown, isSilent));
        var (stdout, stderr) = step.Capture is null ? (null, null) : (new CapturedOutput(), new CapturedOutput());
        var (started, exitCode) = (Stopwatch.GetTimestamp(), session.Options.Dry ? 0 : 124);
        try
        {
            if (!session.Options.Dry)
                exitCode = Launch(command, stdout, stderr, stop);
        }
        finally
        {
            session.NoteWrite();
            if (!session.Options.Dry)
                session.Host.Report(new CommandEnded(run.Call, Stopwatch.GetElapsedTime(started)));
            if (step.Capture is { } name)
                keep(name, Captured(stdout!, stderr!, exitCode));
        }
        if (exitCode == 0)
            return;
        // No later cmd will get to show why this cmd failed.
        if (stderr?.Text is { Length: > 0 } reason && !step.IgnoreError && !run.Task.IgnoreError)
            session.Host.Report(new Message(reason));
        throw new SnabException(FailureKind.CommandFailed, $"exit status {exitCode}") { ExitCode = exitCode };
    }

    private static Value Captured(CapturedOutput stdout, CapturedOutput stderr, long exitCode)
    {
        var parts = new ValueMap { ["stdout"] = stdout.Text, ["stderr"] = stderr.Text };
        (parts["exit_code"], parts["success"]) = (exitCode, exitCode == 0);
        return new Value(parts, Marks.CallerText);
    }

    private int Launch(ShellCommand command, CapturedOutput? stdout, CapturedOutput? stderr, Stopping stop)
    {
        var context = run.Shell.Context(stop) with { IsInteractive = run.Task.Interactive };
        context = context with { HasNoInput = context.HasNoInput || step.Background };
        int Start(ProcessContext connected) => run.Shell.Run(command, connected, stop);

        if (stdout is not null && stderr is not null)
            return Start(context with { Stdout = stdout.Add, Stderr = stderr.Add });
        if (stop.Service is { } service)
            return service.Launch(context, Start, step.Quiet);
        if (step.Quiet)
            return run.Session.Output.SendTo(ProcessContext.Discard, context, Start);
        return run.Session.Output.Route(_labels!, context, Start, run.Session.Recordings.LogsOf(run.Request));
    }
}
