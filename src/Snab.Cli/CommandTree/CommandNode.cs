using System.CommandLine;

namespace Snab.Cli.CommandTree;

/// <summary>A command of the tree: the program, a task or a built-in. It is filled in when a word or a listing reaches it.</summary>
internal sealed class CommandNode : Command
{
    private readonly Tree _tree;

    /// <param name="holder">The command that the library has it under, where that is not its parent.</param>
    private CommandNode(Tree tree, CommandNode? parent, string word, CommandNode? holder = null)
        : base((holder ?? parent)?.NameFor(word) ?? Product.Name) => (_tree, Parent, Word) = (tree, parent, word);

    public CommandNode? Parent { get; }

    /// <summary>Its name as the user knows it, which is also <see cref="Symbol.Name"/> where the library allows.</summary>
    public string Word { get; }

    /// <summary>For the root, the cmds at the top of the file.</summary>
    public TaskMatch? Match { get; private init; }
    public Builtin? Builtin { get; private init; }
    public TaskDefinition? Task => Match?.Task;
    public Bundle? Bundle => _tree.Bundle;
    public Identity Identity => _tree.Identity;
    public Grammar Grammar => _tree.Grammar;
    public Symbols Symbols => _tree.Symbols;
    public bool IsBuiltin => Builtin is not null;
    public string Path => Parent is null ? Word : $"{Parent.Path} {Word}";

    public CommandNode Root => Parent?.Root ?? this;

    /// <summary>Its path without the program's name.</summary>
    public IEnumerable<string> Words => Parent is null ? [] : Parent.Words.Append(Word);

    /// <summary>Words here name any number of tasks.</summary>
    public bool TakesTaskNames => Parent is null && Grammar.IsFlat;

    public IReadOnlyList<string> AliasWords =>
        Builtin?.Aliases ?? (Grammar.IsFlat ? Task?.Aliases : Task?.AliasWords) ?? [];

    public IReadOnlyList<Parameter> Flags { get; private init; } = [];
    public IReadOnlyList<Parameter> Args { get; private init; } = [];

    /// <summary>The flags that it gets from its groups and from the file.</summary>
    public IEnumerable<Parameter> InheritedFlags =>
        GroupName is null ? [] : Bundle!.Tasks.InheritedFlags(Task!).Concat(Bundle.Flags);

    /// <summary>Those of snab's own flags that this file has.</summary>
    public IEnumerable<RunnerFlag> RunnerFlags =>
        Grammar.RunnerFlags.Where(flag => MayFetch || !flag.Flag.IsForRemoteFiles);

    /// <summary>Every flag that can stand here. An earlier one wins a spelling.</summary>
    public IEnumerable<Parameter> AllFlags =>
        Flags
            .Concat(InheritedFlags)
            .Concat(RunnerFlags.Select(flag => flag.Parameter).Where(flag => flag.IsPersistent || MayLeaveTheFile));

    public bool IsListed =>
        Task is null ? !Identity.IsInstalled || Builtin?.IsForBundleUsers != false : TaskTexts.IsListed(Bundle!, Task);

    public Description Texts => field ??= TaskTexts.Of(this);

    /// <summary>Fills in every subcommand: the file's, then the built-ins that those do not hide.</summary>
    public IReadOnlyList<CommandNode> Commands => field ??= AddAll();

    /// <summary>The task that runs when the line ends here, or goes on with that task's flags and args.</summary>
    public TaskMatch? DefaultTask
    {
        get
        {
            if (Parent is not null)
                return Task is null ? null : Bundle!.Tasks.DefaultOf(Task);
            if (Bundle?.Tasks.Named(Bundle.CurrentMember?.Name) is { } member)
                return Bundle.Tasks.DefaultOf(member) ?? (member.HasWork ? new TaskMatch(member) : null);
            var name = Bundle?.DefaultTask?.Text ?? Grammar.DefaultTaskName;
            var match = name is null ? null : Bundle?.Tasks.Find(name);
            return match is null ? null : Bundle!.Tasks.DefaultOf(match.Task) ?? match;
        }
    }

    /// <summary>A program without subcommands under its own name. No word is a built-in there.</summary>
    public bool TakesEveryWord => IsInstalledWithCmds && !Bundle!.Tasks.PublicNames.Any();

    private bool IsInstalledWithCmds => Parent is null && Task is not null && Identity.IsInstalled;

    private bool MayLeaveTheFile => Parent is null && !IsInstalledWithCmds;

    /// <summary>What its subtasks have as their parent.</summary>
    private string? GroupName => Parent is null ? null : Task?.Name;

    /// <summary>It follows another command on the line.</summary>
    private bool IsSequel { get; init; }

    private bool MayFetch => Grammar.IsFlat || Bundle?.HasRemoteFiles == true;

    private IReadOnlyList<Builtin> Builtins =>
        Parent is null && !TakesEveryWord ? Grammar.Builtins : Builtin?.Children ?? [];

    private bool HasTasks => Bundle is not null && !IsBuiltin && (Parent is null || !Grammar.IsFlat);

    /// <summary>The recursive options above it are the ones that it should have.</summary>
    private bool IsUnderItsGroup =>
        GroupName is not null && !IsSequel && Task!.Parent == Parent!.GroupName && !Task.Word.Contains(':');

    /// <summary>The words that the library knows here. It throws when it is given one twice.</summary>
    private HashSet<string> KnownWords => field ??= [Name, .. Aliases];

    public static CommandNode RootOf(Identity identity, Bundle? bundle, Grammar grammar)
    {
        var tree = new Tree(identity, bundle, grammar, new Symbols());
        var own = bundle?.CurrentMember is null ? bundle?.RootTask : null;
        var root = new CommandNode(tree, null, identity.Program)
        {
            Match = own is null ? null : new TaskMatch(own),
            Flags = bundle?.CurrentMember is null ? bundle?.Flags ?? [] : FlagsInMember(bundle),
            Args = own?.Args ?? [],
        };
        root.Open();
        return root;
    }

    /// <summary>The tree as it is in the root's folder, in whichever member snab was started.</summary>
    public static CommandNode RootOfWhole(Identity identity, Bundle bundle, Grammar grammar) =>
        RootOf(identity, bundle with { CurrentMember = null }, grammar);

    /// <summary>Null for a flag that the file or a built-in declares.</summary>
    public RunnerFlag? AsRunnerFlag(Parameter flag) =>
        Grammar.RunnerFlags.FirstOrDefault(runners => ReferenceEquals(runners.Parameter, flag));

    /// <summary>The name that calls use for a word under this command.</summary>
    public string WholeName(string word) => GroupName is null ? Bundle?.WholeName(word) ?? word : $"{GroupName}:{word}";

    /// <summary>The subcommand that a word names: a task by name, alias or wildcard, else a built-in.</summary>
    public CommandNode? Find(string word)
    {
        if (ExactTask(word) is { } task)
            return Node(new TaskMatch(task, task.Parent is null ? word : task.Name, []));
        var builtin = Builtins.FirstOrDefault(one => one.Name == word || one.Aliases.Contains(word));
        if (builtin?.Name != Builtin.Prefix && LooseTask(word) is { } match)
            return Node(match);
        return builtin is null || GivesWay(builtin) || IsArg(builtin) ? null : Node(builtin);
    }

    /// <summary>Before a built-in's name, <c>origin</c> wins even over a task of that name.</summary>
    public CommandNode? OriginBefore(string word, string? next)
    {
        if (Parent is not null || word is not (Builtin.Prefix or Product.Name) || TakesEveryWord)
            return null;
        var origin = Builtins.FirstOrDefault(builtin => builtin.Name == Builtin.Prefix);
        var meant = origin?.Children.FirstOrDefault(builtin => builtin.Name == next);
        return meant is null || (meant.YieldsToArgs && ExactTask(word) is not null) ? null : Node(origin!);
    }

    public IEnumerable<CommandNode> Descendants() =>
        Commands
            .Where(child => !child.IsBuiltin && child.IsListed)
            .SelectMany(child => child.Descendants().Prepend(child));

    /// <summary>A task as a subcommand of this one. Past its groups, as in <c>db:migrate</c>, it has its whole name.</summary>
    /// <param name="after">The command before it, on a line that names several.</param>
    public CommandNode Node(TaskMatch match, CommandNode? after = null)
    {
        var task = match.Task;
        var word = Grammar.IsFlat || task.Parent != GroupName ? task.Name : task.Word;
        if (Parent is null && Bundle!.CurrentMember is { } member)
            word = task.Parent == member.Name ? task.Word : (Bundle.WholeName(word) == word ? "" : ":") + word;

        return new(_tree, this, word, after)
        {
            IsSequel = after is not null,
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

    // `snab --mode x test` in a member is the root's `snab web --mode x test`.
    private static List<Parameter> FlagsInMember(Bundle bundle)
    {
        var ofMember = bundle.Tasks.Named(bundle.CurrentMember!.Name)?.Flags ?? [];
        bool IsTaken(Parameter flag) =>
            bundle.Flags.Any(other =>
                flag.Aliases.Prepend(flag.Name).Any(other.IsCalled)
                || (flag.Shorthand is not null && flag.Shorthand == other.Shorthand)
            );
        return [.. ofMember.Where(flag => flag.IsPersistent && !IsTaken(flag)), .. bundle.Flags];
    }

    // The library refuses a name with a space, and takes [x] for a directive and -x for an option.
    private static bool IsSpellable(string word) => word is [not ('-' or '['), ..] && !word.Any(char.IsWhiteSpace);

    // The users of an installed program do not know the built-ins that it leaves unlisted.
    private bool GivesWay(Builtin builtin)
    {
        if (Parent is not null || !Identity.IsInstalled || builtin.IsForBundleUsers || builtin.Name == Builtin.Prefix)
            return false;
        var ending = ":" + builtin.Name;
        var nestedNames = Bundle?.Tasks.PublicNames ?? [];
        return builtin.NeedsOriginWhenInstalled
            || Task is not null
            || nestedNames.Any(name => name.EndsWith(ending, StringComparison.Ordinal));
    }

    private bool IsArg(Builtin builtin)
    {
        var isUnlisted = Identity.IsInstalled && !builtin.IsForBundleUsers;
        if (!(builtin.YieldsToArgs || isUnlisted) || Parent is not null || Grammar.IsFlat)
            return false;
        return Task is { Args.Count: > 0 } or { ExtraWords: ExtraWords.Appended }
            || DefaultTask?.Task is { Args.Count: > 0 } or { ExtraWords: ExtraWords.PassedThrough };
    }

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
        var builtins = Builtins.Where(builtin => ExactTask(builtin.Name) is null && !IsArg(builtin)).Select(Node);
        return [.. tasks.Concat(builtins).Select(Attach)];
    }

    private IEnumerable<TaskDefinition> Subtasks()
    {
        if (!HasTasks)
            return [];
        if (Grammar.IsFlat)
            return Bundle!.Tasks.All;
        var entries = Bundle!.Tasks.Under(GroupName);
        if (Parent is null && Bundle.CurrentMember?.Name is { } member)
            entries = Bundle.Tasks.Under(member).Concat(entries.Where(entry => entry.Name != member));
        return entries.Select(entry => entry.Definition);
    }

    private TaskDefinition? ExactTask(string word)
    {
        if (!HasTasks)
            return null;
        if (Bundle!.Tasks.Named(WholeName(word)) is { IsInternal: false } named)
            return named;
        var aliased = Grammar.IsFlat ? null : Bundle.Tasks.WithAliasWord(GroupName, word);
        return aliased is { IsInternal: false } ? aliased : null;
    }

    // A clash of aliases is reported when the name is run.
    private TaskMatch? LooseTask(string word) =>
        HasTasks && Unless.Faulty(() => Bundle!.Tasks.Find(WholeName(word))) is { Task.IsInternal: false } match
            ? match
            : null;

    private sealed record Tree(Identity Identity, Bundle? Bundle, Grammar Grammar, Symbols Symbols);
}
