using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Running.Admitting;
using Snab.Core.Running.Output;
using Snab.Core.Running.Preparing;

namespace Snab.Core.Running.Skipping;

/// <summary>What a key takes from the tasks that the cmds are yet to call: their inputs, and each condition on the way.</summary>
internal sealed class CalledInputs
{
    private readonly TaskRun _run;
    private readonly LookAhead _lookAhead;
    private readonly List<Condition> _conditions = [];

    public CalledInputs(TaskRun run, LookAhead lookAhead)
    {
        (_run, _lookAhead) = (run, lookAhead);
        Tasks = ReachedTask.Closure(lookAhead.CallsOf(run, DependencyOutcome.Done));
        AddConditions(run.Task.Steps, () => lookAhead.Prepare(run.Request));
        foreach (var called in Tasks.Select(task => task.Run))
        {
            var guards = called
                .Task.Groups.Append(called.Task)
                .SelectMany(owner => owner.Preconditions)
                .Select(one => one.Script);
            _conditions.AddRange(
                guards
                    .Prepend(called.Task.If)
                    .OfType<TemplateText>()
                    .Select(text => new Condition(called, text, called.Scope))
            );
            foreach (var group in called.Task.Groups)
                AddConditions(group.Deps, () => lookAhead.Prepare(called.Request.SeenFrom(group)));
            AddConditions(called.Task.Deps.Concat(called.Task.Steps), () => called);
        }
    }

    /// <summary>A task comes after those that it leads to.</summary>
    public List<ReachedTask> Tasks { get; }

    /// <summary>Why the inputs do not settle what the cmds do.</summary>
    public string? Obstacle
    {
        get
        {
            if (Tasks.Select(task => task.Run).Prepend(_run).FirstOrDefault(NeedsUser) is { } asking)
                return $"\"{asking.Label}\" depends on what the user types";
            return _lookAhead.Obstacle ?? Tasks.Select(task => task.Obstacle).FirstOrDefault(why => why is not null);
        }
    }

    /// <summary>The outcome of each condition before the run.</summary>
    public List<ConditionOutcome> Foreseen => field ??= AskConditions();

    public static IEnumerable<Input> InputsOf(List<ConditionOutcome> outcomes) =>
        outcomes.Select(one => new Input(
            InputKind.If,
            Input.Excerpt(one.Text),
            one.Question is null ? "" : $"{one.Holds}"
        ));

    public List<ConditionOutcome> AskConditions() =>
        _conditions.ConvertAll(condition => condition.Foresee(_lookAhead.Stop));

    public IEnumerable<(ReachedTask Task, InputList Inputs)> Read()
    {
        // What the run itself makes on the way is no input, and a fresh clone does not have it.
        List<OutputTree?> earlier = [Tasks.Count > 0 ? _run.OutputsIfSound() : null];
        foreach (var task in Tasks)
        {
            yield return (task, task.InputsFor(_run, file => earlier.Exists(tree => tree?.Covers(file) == true)));
            earlier.Add(task.Tree);
        }
    }

    private static bool NeedsUser(TaskRun run)
    {
        var questions = run.Task.Groups.Append(run.Task).Select(owner => owner.Question).OfType<Question>();
        bool IsRead(Question question) => question.Answer is not null || !Questions.IsConfirmation(question, run.Task);
        return run.Task.Interactive || questions.Any(IsRead);
    }

    private void AddConditions(IEnumerable<Step> steps, Func<TaskRun> owner)
    {
        void Add(Step step, TaskRun run) =>
            _conditions.AddRange(Loops.Rounds(step, run).Select(scope => new Condition(run, step.If!, scope)));

        // After a fault the run will meet a condition that was not foreseen, and so will not be kept.
        foreach (var step in steps.Where(step => step.If is not null && ThisSystem.IsAmong(step.Platforms)))
            Unless.Faulty(() => Add(step, owner()));
    }
}
