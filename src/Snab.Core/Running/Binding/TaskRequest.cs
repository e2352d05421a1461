using Snab.Core.Templates;
using Snab.Core.Templates.Functions;

namespace Snab.Core.Running.Binding;

/// <summary>One call of a task, from the command line or from another task.</summary>
internal sealed record TaskRequest(TaskMatch Match, BoundValues Values)
{
    public IReadOnlyList<KeyValuePair<string, Value>> Variables { get; init; } = [];

    /// <summary>The marks of the name by which a call reached the task.</summary>
    public Marks NameMarks { get; init; }

    /// <summary>Null when the user named the task.</summary>
    public TaskRequest? Caller { get; init; }

    /// <summary>Set while the call stands for these hooks, whose own calls must not wait for them.</summary>
    public Hooks? Hooks { get; init; }

    public bool IsDependency { get; init; }

    /// <summary>An <c>each</c> has led to the call.</summary>
    public bool IsUnderEach { get; init; }

    public bool IsSilent { get; init; }

    /// <summary>The user has said yes to the task's confirmations already.</summary>
    public bool IsConfirmed { get; init; }

    public TaskDefinition Task => Match.Task;

    public bool IsRecursive => Callers.Any(caller => caller.Task.Name == Task.Name);

    /// <summary>The user has named the task, or a task that <see cref="OnlyListsTasks"/> and has it among its deps.</summary>
    public bool IsAskedFor => Caller is null || (IsDependency && Caller.OnlyListsTasks);

    /// <summary>The user has asked for a task without cmds, which stands for its dependencies.</summary>
    public bool OnlyListsTasks =>
        Task is { Steps: [], Question: null, IsGroup: false }
        && Task.Groups.All(group => group.Deps.Count == 0)
        && IsAskedFor;

    public Conventions Conventions => Task.Origin.Conventions;

    /// <summary>The task's name, with what any wildcards matched.</summary>
    public string Name => WithMatches(Task.Name);

    /// <summary>The same, in the file that defines the task.</summary>
    public string LocalName => WithMatches(Task.LocalName);

    /// <summary>The call's <c>vars</c> that fill no flag or arg, sorted.</summary>
    public IEnumerable<KeyValuePair<string, Value>> OtherVariables =>
        Variables.Count == 0
            ? []
            : Variables
                .Where(variable => !Values.All.Any(bound => bound.Parameter.IsFilledBy(variable.Key)))
                .Where(variable => Task.Service is null || MayUse(variable.Key))
                .OrderBy(variable => variable.Key, StringComparer.Ordinal);

    /// <summary>The same for two calls of a task exactly when they give it the same values.</summary>
    public string ValuesKey =>
        LogicFunctions.Identity(
            new ValueList([
                .. Match.Wildcards,
                .. Values.All.Select(bound => bound.Value.Data),
                .. Values.ExtraWords,
                .. OtherVariables.SelectMany(variable => new[] { variable.Key, variable.Value.Data }),
            ])
        );

    public IEnumerable<TaskRequest> Callers
    {
        get
        {
            for (var caller = Caller; caller is not null; caller = caller.Caller)
                yield return caller;
        }
    }

    /// <summary>
    /// The call as a group's guards and hooks see it, or for null the file's: with the task's values and variables, but
    /// without the folder, environment and settings of anything further in.
    /// </summary>
    public TaskRequest SeenFrom(TaskDefinition? group)
    {
        var groups = group?.GuardingGroups() ?? [];
        return For(
            Task with
            {
                IsGroup = false,
                Groups = groups,
                Variables = [.. Task.Groups.Skip(groups.Count).SelectMany(inner => inner.Variables), .. Task.Variables],
                Dir = null,
                Env = group?.Env ?? [],
                Dotenv = [],
                Shell = group?.Shell ?? Task.Shell,
                Requires = group?.Requires ?? Task.Origin.Requires,
                Preconditions = group?.Preconditions ?? [],
                Deps = group?.Deps ?? [],
                FailFast = group?.FailFast ?? false,
                IgnoreError = false,
                Label = null,
                Prefix = null,
                Question = null,
            }
        );
    }

    /// <summary>The same call of a changed task.</summary>
    public TaskRequest For(TaskDefinition task) => this with { Match = Match with { Task = task } };

    // A service must not start a second time for a variable that means nothing to it.
    private bool MayUse(string variable)
    {
        var ofFiles = Task.AllVariables.Concat(Task.Origin.Env).SelectMany(one => one.Source.Templates);
        var names = TemplateNames.AllIn(TaskTemplates.Of(Task).Concat(ofFiles));
        return names is null || TemplateNames.Resolve(variable, names) is not null;
    }

    private string WithMatches(string name)
    {
        foreach (var match in Match.Wildcards)
            name = name.Split('*', 2) is [var before, var after] ? before + match + after : name;
        return name;
    }
}
