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
    private readonly List<TaskEntry> _entries;
    private readonly Dictionary<string, TaskEntry> _byName;
    private ILookup<string?, TaskEntry>? _byParent;

    public TaskTable(List<TaskEntry> entries)
    {
        _entries = entries;
        _byName = new(entries.Count);
        foreach (var entry in entries)
        {
            if (entry.Parent is not null && _byName.TryGetValue(entry.Parent, out var above))
                entry.PutUnder(above);
            _byName.TryAdd(entry.Name, entry);
            HasServices |= entry.IsService;
        }
        foreach (var entry in entries)
        {
            if (entry.Word.Contains(':') && GroupInName(entry.Name) is { } group)
                entry.PutUnder(group);
        }
    }

    public bool HasServices { get; }

    /// <summary>Decodes every task.</summary>
    public IReadOnlyList<TaskDefinition> All => field ??= _entries.ConvertAll(entry => entry.Definition);

    public IEnumerable<string> PublicNames =>
        _entries.Where(entry => !entry.IsInternal).SelectMany(entry => entry.Aliases.Prepend(entry.Name));

    /// <summary>The few entries that a name can reach in another way than by being theirs.</summary>
    private List<TaskEntry> LooselyNamed =>
        field ??= _entries.FindAll(entry =>
            entry.Aliases.Count + entry.AliasWords.Count > 0 || entry.Name.Contains('*')
        );

    /// <summary>Whether <see cref="Find(string)"/> would find a task. It decodes none.</summary>
    public bool Has(string name) =>
        _byName.ContainsKey(name)
        || LooselyNamed.Exists(entry => entry.Aliases.Contains(name))
        || FindByWildcard(name) is not null
        || FindThroughAliases(name) is not null;

    public TaskDefinition? Named(string? name) =>
        name is not null && _byName.TryGetValue(name, out var entry) ? entry.Definition : null;

    /// <summary>A task's subtasks, or for null the tasks at the top.</summary>
    public IEnumerable<TaskEntry> Under(string? parent) =>
        (_byParent ??= _entries.ToLookup(entry => entry.Parent))[parent];

    public TaskDefinition? WithAliasWord(string? parent, string word) =>
        LooselyNamed.Find(entry => entry.Parent == parent && entry.AliasWords.Contains(word))?.Definition;

    public TaskMatch? Find(string name)
    {
        if (Named(name) is { } named)
            return new TaskMatch(named);
        var aliased = LooselyNamed.FindAll(entry => entry.Aliases.Contains(name));
        if (aliased.Count > 1)
            throw new SnabException(
                FailureKind.NameConflict,
                $"Found multiple tasks ({string.Join(", ", aliased.Select(entry => entry.Name))}) that match \"{name}\""
            );
        if (aliased is [var only])
            return new TaskMatch(only.Definition, name, []);
        if (FindByWildcard(name) is var (found, wildcards))
            return new TaskMatch(found.Definition, name, wildcards);
        return FindThroughAliases(name) is { } inGroup ? new TaskMatch(inGroup.Definition, name, []) : null;
    }

    /// <summary>Looks in the call's namespace, then among the subtasks and siblings of the caller.</summary>
    public TaskMatch? Find(string name, TaskCall call, TaskDefinition caller)
    {
        var match = Find(call.WholeName(name));
        if (match is not null || name.StartsWith(':'))
            return match;
        for (var group = caller; group is not null; group = Named(group.Parent))
        {
            if (Named($"{group.Name}:{name}") is { } near && near.Parent == group.Name)
                return new TaskMatch(near);
        }
        // A top-level task that names a `parent` is also known by its own key.
        bool IsMoved(TaskEntry entry) =>
            entry.Word == name && entry.Parent is not null && ReferenceEquals(entry.Definition.Origin, caller.Origin);
        return _entries.FindAll(IsMoved) is [var moved] ? new TaskMatch(moved.Definition) : null;
    }

    /// <summary>A call of a group is one of its default command.</summary>
    public TaskMatch OrDefault(TaskMatch match) => match.Task.IsGroup ? DefaultOf(match.Task) ?? match : match;

    /// <summary>The command that a group runs when none is named, through any groups between. Null when it has none.</summary>
    public TaskMatch? DefaultOf(TaskDefinition group)
    {
        if (group.DefaultTask is not { Text: var name })
            return null;
        var match = Find($"{group.Name}:{name}") ?? Find(name);
        if (match is null || !match.Task.Name.StartsWith(group.Name + ":", StringComparison.Ordinal))
            return null;
        return DefaultOf(match.Task) ?? match;
    }

    /// <summary>The flags that a task gets from the groups above it, nearest first.</summary>
    public List<Parameter> InheritedFlags(TaskDefinition task)
    {
        List<Parameter> flags = [];
        bool IsTaken(Parameter flag) =>
            flags
                .Concat(task.Flags)
                .Concat(task.Args)
                .Any(own =>
                    own.TemplateName == flag.TemplateName
                    || (own.Shorthand is not null && own.Shorthand == flag.Shorthand)
                );
        var isUnderByName = false;
        for (var inner = task; ; )
        {
            // The guards of db may need its flags, so db:drop has them too, unless it declares the like itself.
            var namesake = inner.Word.Contains(':') ? _byName.GetValueOrDefault(inner.Name)?.Above?.Definition : null;
            isUnderByName |= namesake is not null;
            if ((namesake ?? Named(inner.Parent)) is not { } group)
                return flags;
            flags.AddRange([.. group.Flags.Where(flag => flag.IsPersistent && !(isUnderByName && IsTaken(flag)))]);
            inner = group;
        }
    }

    // A task named db:drop runs as `db drop`, so it must not pass by the guards of the group db.
    private TaskEntry? GroupInName(string name)
    {
        for (var colon = name.LastIndexOf(':'); colon > 0; colon = name.LastIndexOf(':', colon - 1))
        {
            if (_byName.GetValueOrDefault(name[..colon]) is { HasSubtasks: true } group)
                return group.IsWritten ? group : null;
        }
        return null;
    }

    // As in svc:deploy, where svc is an alias of the group service.
    private TaskEntry? FindThroughAliases(string name)
    {
        if (!name.Contains(':'))
            return null;
        var (words, whole) = (name.Split(':'), default(string));
        foreach (var (index, word) in words.Index())
        {
            bool IsMeant(TaskEntry entry) =>
                entry.Parent == whole
                && entry.AliasWords.Contains(word)
                && (entry.HasSubtasks || index == words.Length - 1);
            var next = whole is null ? word : $"{whole}:{word}";
            whole = _byName.ContainsKey(next) ? next : LooselyNamed.Find(IsMeant)?.Name ?? next;
        }
        return _byName.GetValueOrDefault(whole!);
    }

    private (TaskEntry, string[])? FindByWildcard(string name)
    {
        foreach (var entry in LooselyNamed)
        {
            for (var i = -1; i < entry.Aliases.Count; i++)
            {
                var pattern = i < 0 ? entry.Name : entry.Aliases[i];
                if (pattern.Contains('*') && MatchWildcards(pattern.Split('*'), name) is { } wildcards)
                    return (entry, wildcards);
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
