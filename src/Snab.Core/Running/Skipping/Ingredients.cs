using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Running.Admitting;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Scheduling;
using Snab.Core.Running.Steps;

namespace Snab.Core.Running.Skipping;

/// <summary>A part of a result's key. Its text is settled once, and its files are looked at again after the run.</summary>
/// <param name="Kind">Null where other facts tell what differs.</param>
internal sealed record Ingredient(FactKind? Kind, string Name, string Text, Func<FileListing>? Files = null);

/// <summary>All but its sources that a task's result comes from: its recipe, what its deps made, and what its calls take.</summary>
internal sealed class Ingredients
{
    private readonly TaskRun _top;
    private readonly Stopping _stop;
    private readonly string _root;
    private readonly OutputTree _outputs;
    private readonly List<OutputTree> _madeOnTheWay = [];
    private readonly HashSet<string> _seen = [];

    public Ingredients(TaskRun run)
    {
        (_top, _stop, _root) = (run, run.Variables.Stop, run.Session.Bundle.Folder);
        _outputs = run.Files.Generates.Tree(_root);
        Conditions = new Conditions(_stop);
        // A Snabfile's recipe is worked out for any task with sources, but go-task leaves a call's variables to the call.
        var passesVariables = run.Task.Steps.Any(step => step.Call?.Variables.Count > 0);
        Recipe = RecipeOf(run, isAside: passesVariables && run.Request.Conventions.EvaluatesUpFront);
        All.Add(new(null, run.Request.Name, Recipe.Whole, () => new(ScriptsOf(run))));
        All.AddRange(TaskSettings.Of(run));
        RequireUnattended(run);
        Follow(run, () => TopAside, ofDeps: new Way(IsDone: true), ofCalls: new Way(IsDone: false));
    }

    public Recipe Recipe { get; }

    public List<Ingredient> All { get; } = [];

    public Conditions Conditions { get; }

    public List<TaskRun> Called { get; } = [];

    /// <summary>The tasks that have had their turn.</summary>
    public List<TaskRun> Done { get; } = [];

    /// <summary>Why they do not settle the result.</summary>
    public string? Obstacle { get; private set; }

    private Session LookAhead => field ??= _top.Session.LookAhead();

    // A call's variables may read what the cmds before it write, so the run itself must not have asked yet.
    private TaskRun TopAside => field ??= Prepared(_top.Request);

    private static List<string> ScriptsOf(TaskRun run) =>
        [.. run.Task.Steps.Select(step => step.ScriptFile).OfType<string>()];

    private Recipe RecipeOf(TaskRun run, bool isAside = false)
    {
        try
        {
            return new Recipe(isAside ? TopAside : run, runsConditionValues: true);
        }
        catch (SnabException e)
            when (e.Kind is FailureKind.VariableFailed or FailureKind.MissingVariable or FailureKind.Other)
        {
            Obstacle ??= $"a variable of \"{run.Label}\" cannot be worked out before the cmds run";
            return new Recipe(new TaskSetup(LookAhead, run.Request, _stop, runsCommands: false).Prepare());
        }
    }

    private void RequireUnattended(TaskRun run)
    {
        var questions = run.Task.Groups.Append(run.Task).Select(owner => owner.Question).OfType<Question>();
        bool IsRead(Question question) => question.Answer is not null || !Questions.IsConfirmation(question, run.Task);
        if (run.Task.Interactive || questions.Any(IsRead))
            Obstacle ??= $"\"{run.Label}\" depends on what the user types";
    }

    private void Follow(TaskRun run, Func<TaskRun> lookAhead, Way ofDeps, Way ofCalls)
    {
        var bundle = run.Session.Bundle;
        if (_top.Session.Options.SkipsDependencies)
            ofDeps = ofDeps with { Shortfall = Shortfall.LeftOut };
        foreach (var group in run.Task.Groups.Where(group => GroupGates.DependenciesHoldFor(bundle, run.Task, group)))
            Follow(group.Deps, () => Prepared(run.Request.SeenFrom(group)), ofDeps);
        Follow(run.Task.Deps, lookAhead, ofDeps);
        Follow(run.Task.Steps, lookAhead, ofCalls);
    }

    private void Follow(IReadOnlyList<Step> steps, Func<TaskRun> callerOf, Way way)
    {
        if (!way.IsDone)
            Conditions.Add(steps, callerOf);
        foreach (var step in steps.Where(step => step.Call is not null && ThisSystem.IsAmong(step.Platforms)))
            Follow(step, callerOf, way);
    }

    private void Follow(Step step, Func<TaskRun> callerOf, Way way)
    {
        var mayBeSkipped = step.If is not null;
        try
        {
            var caller = callerOf();
            foreach (var (round, (request, _)) in CallRounds.Of(step, caller).Index())
            {
                if (!Gates.IsForThisSystem(request.Task))
                    continue;
                mayBeSkipped |= request.Task.If is not null;
                var isNoted = way is { IsDone: true, IsInCall: false, Shortfall: Shortfall.None };
                var shortfall = isNoted ? _top.Session.Shortfalls.Of(caller.Request, step, round) : way.Shortfall;
                if (request.IsRecursive)
                    Obstacle ??= $"\"{request.Name}\" calls itself";
                else if (_seen.Add($"{Calls.IdentityOf(request)}\0{shortfall}"))
                    Add(Prepared(request), way with { Shortfall = shortfall });
            }
        }
        catch (SnabException e) when (e.Kind != FailureKind.Interrupted)
        {
            // A dependency that cannot even be prepared did not run, or this task would not have got here.
            if (!way.IsDone || !mayBeSkipped)
                Obstacle ??= $"its call to \"{step.Call!.Name.Text}\" cannot be worked out before the cmds run";
        }
    }

    private TaskRun Prepared(TaskRequest request) =>
        Gates.Prepare(new TaskSetup(LookAhead, ComputedValues.Settle(LookAhead, request, _stop), _stop));

    private void Add(TaskRun run, Way way)
    {
        Follow(run, () => run, ofDeps: way, ofCalls: way with { IsInCall = true });
        run.Session.Secrets.NoteVariables(run);
        var outputs = run.Files.Generates.Tree(_root);
        if (!way.IsDone)
        {
            RequireUnattended(run);
            Called.Add(run);
            Conditions.AddOwn(run);
            // What the run itself makes on the way is no input, and a fresh clone does not have it.
            List<OutputTree> earlier = [_outputs, .. _madeOnTheWay];
            AddInputs(FactKind.Call, run, way.Shortfall, isLeftOut: file => earlier.Exists(tree => tree.Covers(file)));
            _madeOnTheWay.Add(outputs);
            return;
        }
        if (way.Shortfall == Shortfall.None)
            Done.Add(run);
        List<TreeEntry> Made() =>
            outputs.Entries().FindAll(entry => entry.Kind != EntryKind.Folder && !_outputs.Covers(entry.Path));
        var made = Made();
        var targets = made.Where(entry => entry.Kind == EntryKind.Link).Select(link => Links.TargetOf(link.Path));
        FileListing Files() => new(Made().ConvertAll(entry => entry.Path));
        All.Add(new(FactKind.Dependency, run.Request.Name, string.Join('\0', targets), Files));
        // An empty file only marks that it ran, and one that this task overwrites no longer shows what it made.
        if (!made.Exists(entry => FileStamp.Of(entry.Path)?.Size > 0) || outputs.MayOverlap(_outputs))
            AddInputs(FactKind.Dependency, run, way.Shortfall, isLeftOut: _outputs.Covers);
    }

    private void AddInputs(FactKind kind, TaskRun run, Shortfall shortfall, Func<string, bool> isLeftOut)
    {
        var name = run.Request.Name;
        FileListing Files()
        {
            var sources = FileListing.Of(run.Files.Sources).Without(isLeftOut);
            return sources with { Files = [.. ScriptsOf(run), .. sources.Files] };
        }

        All.Add(new(kind, name, RecipeOf(run).Whole, Files));
        All.AddRange(TaskSettings.Of(run).Select(one => new Ingredient(kind, name, $"{one.Name}\0{one.Text}")));
        run.Session.Secrets.NoteVariables(run);
        if (shortfall != Shortfall.None && run.Task.Steps.Count > 0)
            AddShortfall(kind, run, shortfall);
    }

    // Its inputs stand for its work only if it has done that. Else its last success tells what it has left behind.
    private void AddShortfall(FactKind kind, TaskRun run, Shortfall shortfall)
    {
        var freshness = new TaskFreshness(run, _stop);
        if (shortfall != Shortfall.Failed && freshness.CheckSources() is { Before: not null } check && check.IsFresh())
            return;
        var last = freshness.State.LastSuccess();
        All.Add(new(kind, run.Request.Name, $"{shortfall}\0{last?.Fingerprint}"));
        if (shortfall != Shortfall.Skipped || (last is null && freshness.State.Exists))
            Obstacle ??= $"its dependency \"{run.Label}\" has not done its work";
    }

    /// <summary>How a task is reached.</summary>
    /// <param name="IsDone">It has had its turn, so what it made is there to be looked at.</param>
    /// <param name="IsInCall">Through another task's cmds, which do not run each time.</param>
    private sealed record Way(bool IsDone, bool IsInCall = false, Shortfall Shortfall = Shortfall.None);
}
