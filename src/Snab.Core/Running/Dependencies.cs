using Snab.Core.Model;

namespace Snab.Core.Running;

/// <summary>A task's <c>deps</c>, with their loops unrolled.</summary>
internal sealed class Dependencies(TaskRun run, List<(Step Step, Templates.Scope Scope)> rounds)
{
    public static Dependencies Of(TaskRun run) =>
        new(
            run,
            [
                .. run
                    .Task.Deps.Where(step => Platform.AdmitThisMachine(step.Platforms))
                    .SelectMany(step => Loops.Rounds(step, run), (step, scope) => (step, scope)),
            ]
        );

    public void Run()
    {
        if (rounds.Count == 0)
            return;
        // The caller's scope is not for several threads, so the calls are worked out first.
        List<Action<Stopping>> jobs = [];
        foreach (
            var (step, scope) in rounds.Where(round =>
                round.Step.If is not { } condition || run.Shell.Succeeds(condition, round.Scope, run.Stop)
            )
        )
        {
            var request = Calls.Resolve(step, run, scope, isDependency: true);
            jobs.Add(stop =>
                StepRunner.Tolerating(step.IgnoreError, run, () =>
                    stop.Within(step.Timeout, $"dependency \"{request.Task.Name}\"", limited =>
                        TaskRunner.Run(run.Session, request, limited)
                    )
                )
            );
        }
        var options = run.Session.Options;
        var onFailure =
            options.KeepGoing ? OnFailure.GoOn
            : options.FailFast || run.Task.FailFast ? OnFailure.EndOthers
            : run.Task.Origin.Conventions.StopsStartingAfterFailure ? OnFailure.StartNoMore
            : OnFailure.GoOn;
        SideBySide.Run(jobs, options.Concurrency, onFailure, run.Stop);
    }
}
