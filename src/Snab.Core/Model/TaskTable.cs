using Snab.Core.Diagnostics;

namespace Snab.Core.Model;

/// <summary>A task as one name reached it, with what the name's wildcards stood for.</summary>
internal sealed record TaskMatch(TaskDefinition Task, string CalledAs, IReadOnlyList<string> Wildcards)
{
    public TaskMatch(TaskDefinition task)
        : this(task, task.Name, []) { }
}

/// <summary>The tasks of a bundle in file order, found by name, alias or wildcard.</summary>
internal sealed class TaskTable
{
    private readonly Dictionary<string, TaskDefinition> _byName;
    private ILookup<string, TaskDefinition>? _byAlias;
    private ILookup<string?, TaskDefinition>? _byParent;

    public TaskTable(IReadOnlyList<TaskDefinition> tasks)
    {
        All = tasks;
        _byName = new(tasks.Count);
        foreach (var task in tasks)
            _byName.TryAdd(task.Name, task);
    }

    public IReadOnlyList<TaskDefinition> All { get; }

    public IEnumerable<string> PublicNames =>
        All.Where(task => !task.IsInternal).SelectMany(task => task.Aliases.Prepend(task.Name));

    public TaskDefinition? Named(string? name) => name is null ? null : _byName.GetValueOrDefault(name);

    /// <summary>A task's subtasks, or for null the tasks at the top.</summary>
    public IEnumerable<TaskDefinition> Under(string? parent) =>
        (_byParent ??= All.ToLookup(task => task.Parent))[parent];

    public TaskMatch? Find(string name)
    {
        if (Named(name) is { } named)
            return new TaskMatch(named);
        _byAlias ??= All.SelectMany(task => task.Aliases, (task, alias) => new TaskMatch(task, alias, []))
            .ToLookup(match => match.CalledAs, match => match.Task);
        var aliased = _byAlias[name].ToList();
        if (aliased.Count > 1)
            throw new SnabException(
                FailureKind.NameConflict,
                $"Found multiple tasks ({string.Join(", ", aliased.Select(task => task.Name))}) that match \"{name}\""
            );
        return aliased is [var only] ? new TaskMatch(only, name, []) : FindByWildcard(name);
    }

    /// <summary>Looks in the call's namespace, then among the subtasks and siblings of the caller.</summary>
    public TaskMatch? Find(string name, TaskCall call, TaskDefinition caller)
    {
        if (name.StartsWith(':'))
            return Find(name[1..]);
        var match = Find(call.Namespace + name);
        for (var group = caller; match is null && group is not null; group = Named(group.Parent))
        {
            if (Named($"{group.Name}:{name}") is { } near && near.Parent == group.Name)
                match = new TaskMatch(near);
        }
        // A top-level task that names a `parent` is also known by its own key.
        return match
            ?? (
                All.Where(task => task.Word == name && task.Parent is not null && task.Origin == caller.Origin).ToList()
                    is [var moved]
                    ? new TaskMatch(moved)
                    : null
            );
    }

    /// <summary>The flags that a task gets from the groups above it, nearest first.</summary>
    public IEnumerable<Parameter> InheritedFlags(TaskDefinition task)
    {
        for (var group = Named(task.Parent); group is not null; group = Named(group.Parent))
        {
            foreach (var flag in group.Flags.Where(flag => flag.IsPersistent))
                yield return flag;
        }
    }

    private TaskMatch? FindByWildcard(string name)
    {
        foreach (var task in All)
        {
            foreach (var pattern in task.Aliases.Prepend(task.Name))
            {
                if (pattern.Contains('*') && MatchWildcards(pattern.Split('*'), name) is { } wildcards)
                    return new TaskMatch(task, name, wildcards);
            }
        }
        return null;
    }

    // Each star takes as much as it can, so the fixed parts are placed from the right.
    private static string[]? MatchWildcards(string[] parts, string name)
    {
        if (
            name.Length < parts[0].Length + parts[^1].Length
            || !name.StartsWith(parts[0], StringComparison.Ordinal)
            || !name.EndsWith(parts[^1], StringComparison.Ordinal)
        )
            return null;
        var rest = name[parts[0].Length..^parts[^1].Length];
        var wildcards = new string[parts.Length - 1];
        for (var i = parts.Length - 2; i > 0; i--)
        {
            var at = rest.LastIndexOf(parts[i], StringComparison.Ordinal);
            if (at < 0)
                return null;
            (wildcards[i], rest) = (rest[(at + parts[i].Length)..], rest[..at]);
        }
        wildcards[0] = rest;
        return wildcards;
    }
}
