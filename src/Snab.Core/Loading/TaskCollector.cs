using Snab.Core.Freshness;
using Snab.Core.Loading.Decoding;
using Snab.Core.Loading.Imports;
using Snab.Core.Platform;
using Snab.Core.Yaml;

namespace Snab.Core.Loading;

/// <summary>Gathers the tasks of a file, its includes and its imports.</summary>
internal sealed class TaskCollector(
    DocumentReader reader,
    RemoteIncludes remote,
    List<Diagnostic> faults,
    Document root,
    string rootFolder
)
{
    private readonly IncludeResolver _includes = new(reader, remote, root.File.Path);
    private readonly OriginBuilder _origins = new(rootFolder);
    private readonly HashSet<string> _files = [];
    private readonly HashSet<string> _names = [];
    private int _named;

    /// <summary>For use after <see cref="Collect"/>.</summary>
    public TaskTable Table => field ??= new(Tasks);

    /// <summary>Known as soon as the root file is read. Null until then.</summary>
    public List<MemberFolder>? MemberFolders { get; private set; }

    public OrderedDictionary<string, Member> Members { get; } = [];

    private List<TaskEntry> Tasks { get; } = [];

    public List<string> Paths { get; } = [];

    public HashSet<string> RepeatedFiles { get; } = [];

    public List<string> MissingIncludes => _includes.Missing;

    public List<RelativePath> PackedFiles { get; } = [];

    public OutputSettings? Output { get; private set; }

    public TaskDefinition? RootTask { get; private set; }

    /// <summary>Returns the root file's origin.</summary>
    public TaskOrigin Collect()
    {
        var origin = Add(root, new Inclusion());
        // Tasks are told apart by name, and the program may be named like one of them.
        if (RootTask is { Name: var program } && HasTask(program))
            RootTask = RootTask with { Name = ":" + program };
        HashSet<string> names = [];
        if (
            (Paths.Count > 1 || remote.AreUsed)
            && root.Dialect.IsTaskfile
            && Tasks.Find(task => !names.Add(task.Name))?.Definition is { } repeated
        )
            throw new SnabException(
                FailureKind.NameConflict,
                $"Found multiple tasks ({repeated.Name}) included by \"{repeated.Origin.File}\"",
                repeated.Span,
                "rename it, or list it in the include's 'excludes'"
            );
        return origin;
    }

    private TaskOrigin Add(Document document, Inclusion inclusion)
    {
        var isRemote = document.Address is not null;
        if (!isRemote)
            Paths.Add(document.File.Path);
        if (!_files.Add(document.File.Path))
            RepeatedFiles.Add(document.File.Path);
        var context = new DecodingContext(document.Dialect, inclusion.Namespace, faults)
        {
            WarnsOfIdleKeys = reader.ChecksEverything,
            IsRemote = isRemote,
            InMembers = name => Members.Keys.Select(member => $"{member}:{name}").Where(Table.Has),
            // A Snabfile's leading colon always means the root.
            OuterNamespaces = document.Dialect.IsTaskfile ? inclusion.OuterNamespaces : [""],
        };
        var fields = context.Open(document.Root);
        if (context.WarnsOfIdleKeys)
            IdleKeys.OfFile(fields, inclusion);
        if (inclusion.Includer is null && !document.Dialect.IsTaskfile)
            MemberFolders = fields["workspace"] is null ? [] : Workspace.Find(fields, rootFolder);
        else if (fields["workspace"] is { } stray)
            context.Report("'workspace' works only in the root Snabfile", stray.Span, "list these members there");
        var defaults = Defaults(fields, inclusion);
        var origin = _origins.Build(document, fields, inclusion, defaults.Shell);
        // In go-task an included file's `output` replaces its includer's.
        if (Output is null || (root.Dialect.IsTaskfile && document.Dialect.IsTaskfile))
            Output = OutputOf(fields) ?? Output;
        foreach (var path in fields.Paths("files"))
            PackedFiles.Add(new RelativePath(path, origin.FileFolder));

        var decoder = new TaskDecoder(context, origin, defaults);
        var own = decoder.DecodeRoot(fields, inclusion.Group ?? fields.Text("name") ?? Path.GetFileName(rootFolder));
        if (own is not null && fields["default"] is { } second)
            context.Report(
                "a file with cmds of its own has no use for 'default'",
                second.Span,
                "remove one of the two"
            );
        if (inclusion.Includer is null)
            RootTask = own;
        else if (inclusion.Group is { } group && inclusion.Includer.Inclusion.Group != group && !HasTask(group))
            Tasks.Add(TaskEntry.Of(Group(group, fields, inclusion, origin, own)));
        else if (own is not null)
            context.Report(
                "the cmds of this included file have no command to belong to",
                own.Span,
                "move them to a task, or include it as a group of its own from a Snabfile"
            );
        else if (fields["flags"] is { } flags)
            context.Report(
                "the root flags of this included file have no command to belong to",
                flags.Span,
                "move them to its tasks, or include it as a group of its own from a Snabfile"
            );
        new TaskTree(context, inclusion, decoder, Tasks).Add(fields["tasks"]);

        var self = new Includer(document, inclusion, origin, defaults);
        var members = inclusion.Includer is null ? MemberFolders?.ToList() ?? [] : [];
        foreach (var entry in fields.Nested("includes").Map.Entries)
        {
            if (_includes.Resolve(entry, context, self) is not var (included, inner))
                continue;
            // An include of a member's file gives the member another name.
            var renamed = members.Find(member => member.Files[0] == included.File.Path);
            if (renamed is not null && members.Remove(renamed) && inner.Group is { } name)
                inner = inner with { Member = Members[name] = new Member(name, renamed.Path) };
            Add(included, inner);
        }
        foreach (var member in members)
            AddMember(member, self, fields);
        foreach (var import in fields.Paths("import"))
        {
            var path = Folders.Resolve(import.Text, origin.FileFolder);
            if (!File.Exists(path))
                context.Report(
                    $"the file '{import.Text}' to import does not exist",
                    import.Span,
                    "mend the path, which is relative to this file"
                );
            else if (ImportedTasks.IsForeign(path))
                context.Warn(
                    $"'{import.Text}' is neither a Makefile nor a package.json, so nothing is imported from it",
                    import.Span,
                    "remove it, and write a task with 'passthrough: true' that calls its tool"
                );
            else
            {
                Paths.Add(path);
                ImportedTasks.Add(Tasks, path, origin, inclusion);
            }
        }
        return origin;
    }

    private void AddMember(MemberFolder found, Includer includer, Fields rootFields)
    {
        var member = new Member(Path.GetFileName(found.Path), found.Path);
        string Shown(string folder) => FileNames.From(rootFolder, folder);
        if (rootFields.Nested("includes")[member.Name] is not null || !Members.TryAdd(member.Name, member))
        {
            var other = Members.TryGetValue(member.Name, out var first) ? Shown(first.Folder) : "an include";
            rootFields.Context.Report(
                $"{other} and {Shown(member.Folder)} would both be '{member.Name}'",
                found.Span,
                $"rename one, as in 'includes: {{other-{member.Name}: {Shown(member.Folder)}}}'"
            );
            return;
        }
        var inclusion = new Inclusion
        {
            Namespaces = [member.Name + ":"],
            OuterNamespaces = [""],
            Group = member.Name,
            Member = member,
            Includer = includer,
        };
        if (!FileLocator.IsOtherRunners(found.Files[0]))
        {
            Add(reader.Read(TextFile.Read(found.Files[0]), FileFormat.Snabfile), inclusion);
            return;
        }
        var origin = includer.Origin with { Namespace = inclusion.Namespace, Member = member };
        List<TaskEntry> tasks = HasTask(member.Name)
            ? []
            : [TaskEntry.Of(Group(member.Name, rootFields.Context.Open(null), inclusion, origin, null))];
        found.Files.ForEach(path => ImportedTasks.Add(tasks, path, origin, inclusion));
        Paths.AddRange(found.Files);
        Tasks.AddRange(tasks);
    }

    private bool HasTask(string name)
    {
        while (_named < Tasks.Count)
            _names.Add(Tasks[_named++].Name);
        return _names.Contains(name);
    }

    private static TaskDefaults Defaults(Fields fields, Inclusion inclusion)
    {
        var dialect = fields.Context.Dialect;
        if (inclusion.JoinsTaskfiles(dialect))
            return inclusion.Includer!.Defaults.WithIncluded(fields);
        return TaskDefaults.For(dialect).With(fields) with
        {
            IsAlwaysSilent = dialect.IsTaskfile && inclusion.Includer is null && fields.Is("silent"),
        };
    }

    private static TaskDefinition Group(
        string name,
        Fields fields,
        Inclusion inclusion,
        TaskOrigin origin,
        TaskDefinition? own
    )
    {
        var outer = inclusion.Includer!.Inclusion;
        var description = fields.Description();
        var defaultTask = fields.Template("default")
            ?? (
                fields.Context.Dialect.IsTaskfile && fields.Nested("tasks")["default"] is not null
                    ? TemplateText.Literal("default")
                    : null
            );
        var words = inclusion
            .Namespaces.Take(inclusion.Namespaces.Count / outer.Namespaces.Count)
            .Select(space => space[outer.Namespace.Length..^1])
            .ToList();
        own ??= new TaskDefinition
        {
            Name = name,
            Word = name,
            Span = fields.Map.Span,
            Origin = origin,
            Brief = TaskDecoder.Literal(description.Short),
            Summary = TaskDecoder.Literal(description.Long),
            Example = description.Example,
            Footer = description.Footer,
            DefaultTask = defaultTask,
            Steps = defaultTask is null
                ? []
                : [new Step { Span = defaultTask.Span, Call = new TaskCall(defaultTask, inclusion.Namespace, []) }],
            Silent = true,
        };
        return own with
        {
            Word = words[0],
            AliasWords = words[1..],
            Parent = outer.Group,
            IsInternal = inclusion.IsInternal,
            Flags = [.. fields.Flags().Select(flag => flag with { IsPersistent = true })],
        };
    }

    private static OutputSettings? OutputOf(Fields fields)
    {
        if (fields["output"] is YamlMap && fields.Nested("output").Nested("group") is var group)
            return new OutputSettings(
                OutputStyle.Group,
                group.Template("begin"),
                group.Template("end"),
                group.Is("error_only")
            )
            {
                GroupsByTask = group.Text("per") == "task",
            };
        if (fields.Text("output") is not { Length: > 0 } name)
            return null;
        var style = OutputSettings.ParseStyle(name);
        if (style is null)
            fields.Context.Report(
                $"'output' cannot be '{name}'",
                fields.SpanOf("output"),
                "it must be one of interleaved, group, prefixed"
            );
        return new OutputSettings(style ?? default);
    }
}
