using Snab.Core.Platform;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Steps;
using Snab.Core.Templates;

namespace Snab.Core.Running.Scheduling;

/// <summary>A task's <c>deps</c>, with their loops unrolled.</summary>
internal sealed class Dependencies
{
    private readonly TaskRun _run;
    private readonly List<(Step Step, Scope Scope)> _rounds = [];

    public Dependencies(TaskRun run)
    {
        _run = run;
        if (run.Session.Options.SkipsDependencies)
            return;
        foreach (var step in run.Task.Deps.Where(step => ThisSystem.IsAmong(step.Platforms)))
            _rounds.AddRange(Loops.Rounds(step, run).Select(scope => (step, scope)));
    }

    public void Run(Stopping stop)
    {
        if (_rounds.Count == 0)
            return;
        // The caller's scope is not for several threads, so the calls are worked out first.
        List<Action<Stopping>> jobs = [];
        foreach (var (step, scope) in _rounds)
        {
            if (step.If is null || _run.Shell.Succeeds(step.If, scope, stop))
                jobs.Add(Job(step, Calls.Resolve(step, _run, scope, isDependency: true)));
        }
        SideBySide.Run(jobs, _run.Session.Options.Concurrency, AfterFailure(), stop);
    }

    private Action<Stopping> Job(Step step, TaskRequest request)
    {
        void Call(Stopping stop) => TaskRunner.Run(_run.Session, request, stop);
        var what = $"dependency \"{request.Task.Name}\"";
        return stop => StepRunner.Tolerating(step.IgnoreError, _run, () => stop.Within(step.Timeout, what, Call));
    }

    private OnFailure AfterFailure()
    {
        var options = _run.Session.Options;
        if (options.KeepGoing)
            return OnFailure.GoOn;
        if (options.FailFast || _run.Task.FailFast)
            return OnFailure.EndOthers;
        return _run.Request.Conventions.StopsStartingAfterFailure ? OnFailure.StartNoMore : OnFailure.GoOn;
    }
}
