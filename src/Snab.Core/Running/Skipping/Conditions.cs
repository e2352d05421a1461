using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Steps;

namespace Snab.Core.Running.Skipping;

/// <param name="Identity">Null when it cannot be judged before the run.</param>
internal sealed record ConditionOutcome(Condition Condition, string? Identity, bool Holds)
{
    public Fact Fact => new(FactKind.If, RecipeFacts.Excerpt(Condition.Text), Identity is null ? "" : $"{Holds}");
}

/// <summary>Each <c>if</c> and precondition that the cmds of a task with <c>cache</c> may come to.</summary>
internal sealed class Conditions(Stopping stop)
{
    private readonly List<Condition> _all = [];

    public void AddOwn(TaskRun run)
    {
        if (run.Task.If is { } text)
            _all.Add(new Condition(run, text, run.Scope));
        foreach (var precondition in run.Task.Groups.Append(run.Task).SelectMany(owner => owner.Preconditions))
            _all.Add(new Condition(run, precondition.Script, run.Scope));
    }

    public void Add(IEnumerable<Step> steps, Func<TaskRun> owner)
    {
        foreach (var step in steps.Where(step => step.If is not null && ThisSystem.IsAmong(step.Platforms)))
        {
            try
            {
                var run = owner();
                _all.AddRange(Loops.Rounds(step, run).Select(scope => new Condition(run, step.If!, scope)));
            }
            catch (SnabException e) when (e.Kind != FailureKind.Interrupted)
            {
                // The run will meet a condition that was not foreseen, and so will not be kept.
            }
        }
    }

    public List<ConditionOutcome> Judge() => _all.ConvertAll(Judge);

    private ConditionOutcome Judge(Condition condition)
    {
        try
        {
            return new(condition, condition.Identity(), condition.Holds(stop));
        }
        catch (SnabException e) when (e.Kind != FailureKind.Interrupted)
        {
            return new(condition, Identity: null, Holds: false);
        }
    }
}
