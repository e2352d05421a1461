using System.CommandLine;

namespace Snab.Cli.CommandTree;

/// <summary>A command of the tree: the program, a task or a built-in. It is filled in when a word or a listing reaches it.</summary>
internal sealed class CommandNode : Command
{
    private readonly Tree _tree;

    private CommandNode(Tree tree, CommandNode? parent, string word)
        : base(parent?.NameFor(word) ?? Product.Name) => (_tree, Parent, Word) = (tree, parent, word);

    public CommandNode? Parent { get; }

    /// <summary>Its name as the user knows it, which is also <see cref="Symbol.Name"/> where the library allows.</summary>
    public string Word { get; }

    public TaskMatch? Match { get; private init; }
    public Builtin? Builtin { get; private init; }
    public TaskDefinition? Task => Match?.Task;
    public Bundle? Bundle => _tree.Bundle;
    public Identity Identity => _tree.Identity;
    public Grammar Grammar => _tree.Grammar;
    public Symbols Symbols => _tree.Symbols;
    public bool IsBuiltin => Builtin is not null;
    public string Path => Parent is null ? Word : $"{Parent.Path} {Word}";

    /// <summary>Words here name any number of tasks.</summary>
    public bool TakesTaskNames => Parent is null && Grammar.IsFlat;

    public IReadOnlyList<string> AliasWords =>
        Builtin?.Aliases ?? (Grammar.IsFlat ? Task?.Aliases : Task?.AliasWords) ?? [];

    public IReadOnlyList<Parameter> Flags { get; private init; } = [];
    public IReadOnlyList<Parameter> Args { get; private init; } = [];

    /// <summary>The flags that it gets from its groups and from the file.</summary>
    public IEnumerable<Parameter> InheritedFlags =>
        Task is null ? [] : Bundle!.Tasks.InheritedFlags(Task).Concat(Bundle.Flags);

    /// <summary>Every flag that can stand here. An earlier one wins a spelling.</summary>
    public IEnumerable<Parameter> AllFlags =>
        Flags.Concat(InheritedFlags).Concat(RunnerFlags.Where(flag => flag.IsPersistent || Parent is null));

    public bool IsListed =>
        Task is null ? !Identity.IsInstalled || Builtin?.IsForBundleUsers != false : TaskTexts.IsListed(Bundle!, Task);

    public Description Texts => field ??= Describe();

    /// <summary>Fills in every subcommand: the file's, then the built-ins that those do not hide.</summary>
    public IReadOnlyList<CommandNode> Commands => field ??= AddAll();

    public TaskMatch? DefaultTask =>
        (Bundle?.DefaultTask?.Text ?? Grammar.DefaultTaskName) is { } name ? Bundle?.Tasks.Find(name) : null;

    private IEnumerable<Parameter> RunnerFlags => Grammar.RunnerFlags.Select(flag => flag.Parameter);

    private IReadOnlyList<Builtin> Builtins => Parent is null ? Grammar.Builtins : Builtin?.Children ?? [];

    private bool HasTasks => Bundle is not null && !IsBuiltin && (Parent is null || !Grammar.IsFlat);

    /// <summary>The recursive options above it are the ones that it should have.</summary>
    private bool IsUnderItsGroup => Task is not null && Task.Parent == Parent!.Task?.Name;

    /// <summary>The words that the library knows here. It throws when it is given one twice.</summary>
    private HashSet<string> KnownWords => field ??= [Name, .. Aliases];

    public static CommandNode Root(Identity identity, Bundle? bundle, Grammar grammar)
    {
        var tree = new Tree(identity, bundle, grammar, new Symbols());
        var root = new CommandNode(tree, null, identity.Program) { Flags = bundle?.Flags ?? [] };
        root.Open();
        return root;
    }

    /// <summary>Null for a flag that the file or a built-in declares.</summary>
    public RunnerFlag? AsRunnerFlag(Parameter flag) =>
        Grammar.RunnerFlags.FirstOrDefault(runners => ReferenceEquals(runners.Parameter, flag));

    /// <summary>The name that calls use for a word under this command.</summary>
    public string WholeName(string word) => Task is null ? word : $"{Task.Name}:{word}";

    /// <summary>The subcommand that a word names: a task by name, alias or wildcard, else a built-in.</summary>
    public CommandNode? Find(string word)
    {
        if (ExactTask(word) is { } task)
            return Node(new TaskMatch(task, task.Parent is null ? word : task.Name, []));
        var builtin = Builtins.FirstOrDefault(one => one.Name == word || one.Aliases.Contains(word));
        if (builtin?.Name != Builtin.Origin && LooseTask(word) is { } match)
            return Node(match);
        return builtin is null ? null : Node(builtin);
    }

    /// <summary>Before a built-in's name, <c>origin</c> wins even over a task of that name.</summary>
    public CommandNode? OriginBefore(string word, string? next)
    {
        if (Parent is not null || word is not (Builtin.Origin or Product.Name))
            return null;
        var origin = Builtins.First(builtin => builtin.Name == Builtin.Origin);
        return origin.Children.Any(builtin => builtin.Name == next) ? Node(origin) : null;
    }

    public IEnumerable<CommandNode> Descendants() =>
        Commands
            .Where(child => !child.IsBuiltin && child.IsListed)
            .SelectMany(child => child.Descendants().Prepend(child));

    /// <summary>A task as a subcommand of this one. Past its groups, as in <c>db:migrate</c>, it has its whole name.</summary>
    public CommandNode Node(TaskMatch match)
    {
        var task = match.Task;
        var word = Grammar.IsFlat || task.Parent != Task?.Name ? task.Name : task.Word;
        return new(_tree, this, word)
        {
            Match = match,
            Flags = task.Flags,
            Args = task.Args,
        };
    }

    /// <summary>Makes a subcommand a part of the branch in use, ready to be parsed.</summary>
    public CommandNode Enter(CommandNode child)
    {
        Attach(child).Open();
        return child;
    }

    /// <summary>Adds the option of one of snab's flags. Making all of them would slow every start.</summary>
    public void Use(Parameter flag)
    {
        if (IsUnderItsGroup)
            Parent!.Use(flag);
        else if (AsRunnerFlag(flag) is not null && Symbols.Of(flag) is Option option && !Options.Contains(option))
            Options.Add(option);
    }

    // The library refuses a name with a space, and takes [x] for a directive and -x for an option.
    private static bool IsSpellable(string word) => word is [not ('-' or '['), ..] && !word.Any(char.IsWhiteSpace);

    private string NameFor(string word)
    {
        for (var number = Subcommands.Count; !IsSpellable(word) || KnownWords.Contains(word); number++)
            word = $"#{number}";
        return word;
    }

    private CommandNode Node(Builtin builtin) =>
        new(_tree, this, builtin.Name)
        {
            Builtin = builtin,
            Flags = [.. builtin.Flags.Where(flag => !flag.IsArg).Select(flag => flag.Parameter)],
            Args = [.. builtin.Flags.Where(flag => flag.IsArg).Select(flag => flag.Parameter)],
        };

    private CommandNode Attach(CommandNode child)
    {
        KnownWords.Add(child.Name);
        foreach (var alias in child.AliasWords)
        {
            if (IsSpellable(alias) && KnownWords.Add(alias))
                child.Aliases.Add(alias);
        }
        Subcommands.Add(child);
        return child;
    }

    private void Open()
    {
        Action = Builtin?.Action ?? Grammar.RunTasks;
        TreatUnmatchedTokensAsErrors = false;
        foreach (var flag in IsUnderItsGroup ? Flags : Flags.Concat(InheritedFlags))
        {
            var option = (Option)Symbols.Of(flag);
            // The file's flags reach every task.
            option.Recursive |= Parent is null;
            Options.Add(option);
        }
        foreach (var arg in Args)
            Arguments.Add((Argument)Symbols.Of(arg));
    }

    private List<CommandNode> AddAll()
    {
        Subcommands.Clear();
        KnownWords.IntersectWith([Name, .. Aliases]);
        var tasks = Subtasks().Where(task => !task.IsInternal).Select(task => Node(new TaskMatch(task)));
        var builtins = Builtins.Where(builtin => ExactTask(builtin.Name) is null).Select(Node);
        return [.. tasks.Concat(builtins).Select(Attach)];
    }

    private IEnumerable<TaskDefinition> Subtasks()
    {
        if (!HasTasks)
            return [];
        return Grammar.IsFlat ? Bundle!.Tasks.All : Bundle!.Tasks.Under(Task?.Name).Select(entry => entry.Definition);
    }

    private TaskDefinition? ExactTask(string word)
    {
        if (!HasTasks)
            return null;
        if (Bundle!.Tasks.Named(WholeName(word)) is { IsInternal: false } named)
            return named;
        var aliased = Grammar.IsFlat ? null : Bundle.Tasks.WithAliasWord(Task?.Name, word);
        return aliased is { IsInternal: false } ? aliased : null;
    }

    private TaskMatch? LooseTask(string word)
    {
        try
        {
            return HasTasks && Bundle!.Tasks.Find(WholeName(word)) is { Task.IsInternal: false } match ? match : null;
        }
        catch (SnabException)
        {
            // The clash of aliases is reported when the name is run.
            return null;
        }
    }

    private Description Describe()
    {
        string? Show(TemplateText? text) => TaskTexts.Show(Bundle!, Task!, text);
        if (Task is not null)
            return new(Show(Task.Brief), Show(Task.Summary), Task.Example);
        if (Builtin is { } builtin)
            return new(builtin.Brief, builtin.Summary);
        return Bundle?.Description ?? new("Turn one YAML file into a command-line program");
    }

    private sealed record Tree(Identity Identity, Bundle? Bundle, Grammar Grammar, Symbols Symbols);
}
