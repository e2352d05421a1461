using Snab.Cli.Application;
using Snab.Cli.Builtins;
using Snab.Core.Diagnostics;
using Snab.Core.Model;

namespace Snab.Cli.CommandTree;

/// <summary>A command as the user meets it: the program, a task or a built-in. Nodes are made as they are reached.</summary>
internal sealed class CommandNode
{
    private readonly Shared _shared;
    private readonly BuiltinCommand? _builtin;

    private CommandNode(
        Shared shared,
        CommandNode? parent,
        string word,
        TaskMatch? match = null,
        BuiltinCommand? builtin = null
    ) => (_shared, Parent, Word, Match, _builtin) = (shared, parent, word, match, builtin);

    public CommandNode? Parent { get; }
    public string Word { get; }
    public TaskMatch? Match { get; }
    public TaskDefinition? Task => Match?.Task;
    public Bundle? Bundle => _shared.Bundle;
    public Identity Identity => _shared.Identity;
    public bool IsBuiltin => _builtin is not null;
    public Func<CommandContext, int>? Action => _builtin?.Action;
    public string Path => Parent is null ? Word : $"{Parent.Path} {Word}";
    public IReadOnlyList<Parameter> RunnerFlags => _shared.RunnerFlags;

    /// <summary>Words here name any number of tasks, as on go-task's command line.</summary>
    public bool TakesTaskNames => Parent is null && IsFlat;

    public IReadOnlyList<string> Aliases => (IsFlat ? Task?.Aliases : Task?.AliasWords) ?? _builtin?.Aliases ?? [];
    public IReadOnlyList<Parameter> Flags => Task?.Flags ?? _builtin?.Flags ?? Bundle?.Flags ?? [];
    public IReadOnlyList<Parameter> Args => Task?.Args ?? _builtin?.Args ?? [];

    /// <summary>The flags that it gets from its groups and from the file.</summary>
    public IEnumerable<Parameter> InheritedFlags =>
        Task is null ? [] : Bundle!.Tasks.InheritedFlags(Task).Concat(Bundle.Flags);

    /// <summary>Every flag that can stand here. An earlier one wins a spelling.</summary>
    public IEnumerable<Parameter> AllFlags =>
        Flags.Concat(InheritedFlags).Concat(RunnerFlags.Where(flag => flag.IsPersistent || Parent is null));

    public bool IsListed =>
        Task is { } task ? TaskTexts.IsListed(Bundle!, task) : _builtin?.IsListedFor(Identity) ?? true;

    public Description Description =>
        field ??= Task is { } task
            ? new Description(
                TaskTexts.Show(Bundle!, task, task.Brief),
                TaskTexts.Show(Bundle!, task, task.Summary),
                task.Example
            )
            : _builtin?.Description ?? Bundle?.Description ?? BuiltinCommands.ProductDescription;

    /// <summary>The file's commands, then the built-ins that they do not hide. Internal tasks are not among them.</summary>
    public IReadOnlyList<CommandNode> Children =>
        field ??= [
            .. ChildTasks.Select(task => Node(new TaskMatch(task))),
            .. ChildBuiltins.Where(builtin => Parent is not null || ExactTask(builtin.Name) is null).Select(Node),
        ];

    private bool IsFlat => Bundle?.Format != FileFormat.Snabfile;

    private IEnumerable<TaskDefinition> ChildTasks =>
        Bundle is null || IsBuiltin || (IsFlat && Parent is not null) ? []
        : IsFlat ? Bundle.Tasks.All.Where(task => !task.IsInternal)
        : Bundle.Tasks.Under(Task?.Name).Where(entry => !entry.IsInternal).Select(entry => entry.Definition);

    private IReadOnlyList<BuiltinCommand> ChildBuiltins =>
        Parent is null ? BuiltinCommands.All : _builtin?.Children ?? [];

    public static CommandNode Root(Identity identity, Bundle? bundle) =>
        new(new Shared(identity, bundle, CommandTree.RunnerFlags.For(bundle?.Format)), null, identity.Program);

    public bool IsRunnerFlag(Parameter flag) => RunnerFlags.Contains(flag, ReferenceEqualityComparer.Instance);

    public CommandNode Node(TaskMatch match) =>
        new(_shared, this, IsFlat || match.Task.Parent != Task?.Name ? match.Task.Name : match.Task.Word, match);

    /// <summary>The subcommand that a word names: a task by name, alias or wildcard, else a built-in.</summary>
    public CommandNode? Find(string word)
    {
        if (ExactTask(word) is { } task)
            return Node(new TaskMatch(task, task.Parent is null ? word : task.Name, []));
        var builtin = ChildBuiltins.FirstOrDefault(one => one.Name == word || one.Aliases.Contains(word));
        return builtin?.Name != BuiltinCommands.Origin && LooseTask(word) is { } match ? Node(match)
            : builtin is not null ? Node(builtin)
            : null;
    }

    /// <summary>Before a built-in's name, <c>origin</c> wins even over a task of that name.</summary>
    public CommandNode? OriginBefore(string word, string next) =>
        word is BuiltinCommands.Origin or Product.Name
        && BuiltinCommands.All[^1] is var origin
        && origin.Children.Any(builtin => builtin.Name == next)
            ? Node(origin)
            : null;

    public IEnumerable<CommandNode> Descendants() =>
        Children
            .Where(child => child is { IsBuiltin: false, IsListed: true })
            .SelectMany(child => child.Descendants().Prepend(child));

    private CommandNode Node(BuiltinCommand builtin) => new(_shared, this, builtin.Name, builtin: builtin);

    private TaskDefinition? ExactTask(string word) =>
        IsBuiltin || (IsFlat && Parent is not null) ? null
        : Bundle?.Tasks.Named(Task is null ? word : $"{Task.Name}:{word}") is { IsInternal: false } named ? named
        : IsFlat ? null
        : Bundle?.Tasks.WithAliasWord(Task?.Name, word) is { IsInternal: false } aliased ? aliased
        : null;

    private TaskMatch? LooseTask(string word)
    {
        try
        {
            return IsBuiltin || (IsFlat && Parent is not null) ? null
                : Bundle?.Tasks.Find(Task is null ? word : $"{Task.Name}:{word}") is { Task.IsInternal: false } match
                    ? match
                : null;
        }
        catch (SnabException)
        {
            // The clash of aliases is reported when the name is run.
            return null;
        }
    }

    private sealed record Shared(Identity Identity, Bundle? Bundle, IReadOnlyList<Parameter> RunnerFlags);
}
