namespace Snab.Cli.Help;

/// <param name="Command">The subcommand that the row stands for, if it does.</param>
internal sealed record Row(string Term, string Text, CommandNode? Command = null)
{
    /// <summary>The parts of the text between blank lines, each on one line.</summary>
    public IEnumerable<string> Paragraphs =>
        string.Join('\n', Text.Split('\n').Select(line => line.Trim()))
            .Split("\n\n", StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(paragraph => paragraph.ReplaceLineEndings(" "));
}

internal sealed record Section(string Title, IReadOnlyList<Row> Rows);

/// <summary>How much of snab's own a page has beside what the file declares.</summary>
internal enum PageScope
{
    FileOnly,
    Usual,
    Everything,
}

/// <summary>What there is to say about one command. Help, Markdown and man pages each lay it out in their own way.</summary>
internal sealed class CommandPage(CommandNode command, PageScope scope)
{
    public CommandNode Command => command;

    public string? Text => (command.Texts.Long ?? command.Texts.Short)?.Trim();

    public string? Example => command.Texts.Example?.TrimEnd();

    public string? Footer => command.Texts.Footer?.Trim();

    public string? Warning =>
        command.Task?.Deprecation is { } advice ? $"This command is {ParameterText.Deprecated(advice)}"
        : command.Task?.Service is { } service ? $"This command is {service.Describe()}. It runs until it is stopped."
        : null;

    /// <summary>For a page without the general flags, among which help has <c>--yes</c>.</summary>
    public string? Confirmation =>
        command.Task is { AsksToConfirm: true } ? "It may ask you to confirm before it runs; --yes answers." : null;

    public IEnumerable<string> Usages()
    {
        if (command.TakesTaskNames && command.Bundle is not null)
            return [$"{command.Path} [flags] <task>... [NAME=value]... [-- args]"];
        var (own, asGroup) = ($"{command.Path} {string.Join(' ', Words())}", $"{command.Path} <command> [flags]");
        if (command.Commands.Count == 0)
            return [own];
        if (command.DefaultTask is { } fallback)
        {
            var words = new CommandPage(command.Node(fallback), scope).Words();
            return [asGroup, $"{command.Path} {string.Join(' ', words)}"];
        }
        var hasOnlyBuiltins = command.Commands.All(child => child.IsBuiltin);
        if (command.Task?.HasWork == true)
            return hasOnlyBuiltins ? [own] : [own, asGroup];
        return [asGroup];
    }

    public IEnumerable<Section> Sections => AllSections().Where(section => section.Rows.Count > 0);

    private Needs Needs =>
        command.IsBuiltin ? Needs.None : command.Task?.Needs ?? command.Bundle?.Origin.Needs ?? Needs.None;

    private IEnumerable<Parameter> Declared => command.Flags.Concat(command.InheritedFlags);

    /// <summary>The first line of the short text, or else of the long one.</summary>
    public static string Brief(CommandNode node) =>
        (node.Texts.Short ?? node.Texts.Long?.Trim().Split('\n')[0] ?? "").Trim().ReplaceLineEndings(" ");

    /// <summary>The brief, with a warning for a command on its way out.</summary>
    public static string BriefInList(CommandNode node) =>
        node.Task?.Deprecation is { } advice
            ? $"{Brief(node)} ({ParameterText.Deprecated(advice).ReplaceLineEndings(" ")})".Trim()
            : $"{Brief(node)}{(node.Task?.Service is null ? "" : " (service)")}".Trim();

    private IEnumerable<string> Words()
    {
        if (command.Task?.ExtraWords != ExtraWords.PassedThrough)
        {
            foreach (
                var flag in Declared.Where(flag => flag is { IsRequired: true, HasDefault: false, IsHidden: false })
            )
                yield return flag.TakesValue
                    ? $"{flag.Display} {flag.ValueName ?? $"<{flag.TypeName}>"}"
                    : flag.Display;
            yield return "[flags]";
        }
        foreach (var arg in command.Args)
            yield return (
                arg is { IsRequired: true, DefaultScript: null } ? arg.Display : $"[{arg.ValueName ?? arg.Name}]"
            ) + (arg.IsMultiple ? "..." : "");
        if (command.Task?.ExtraWords is ExtraWords.Appended or ExtraWords.PassedThrough)
            yield return "[args...]";
    }

    private IEnumerable<Section> AllSections()
    {
        var children = command.Commands.Where(child => child.IsListed).ToList();
        foreach (var group in children.Where(child => !child.IsBuiltin).GroupBy(child => HeadingOf(child.Task!)))
            yield return new Section(group.Key, [.. group.Select(CommandRow)]);
        if (scope != PageScope.FileOnly)
            yield return new Section(
                command.IsBuiltin ? "Commands" : "Built-in commands",
                [.. children.Where(child => child.IsBuiltin).Select(CommandRow)]
            );
        yield return new Section(
            "Arguments",
            [.. command.Args.Select(arg => new Row(arg.ValueName ?? arg.Name, ParameterText.Explain(arg)))]
        );
        yield return new Section("Flags", Rows(command.Flags));
        yield return new Section("Inherited flags", Rows(command.InheritedFlags));
        yield return new Section("Required tools", Rows(Needs.Tools));
        yield return new Section("Required environment variables", Rows(Needs.Env.Where(need => !need.IsOptional)));
        yield return new Section("Optional environment variables", Rows(Needs.Env.Where(need => need.IsOptional)));
        if (scope != PageScope.FileOnly)
            yield return new Section("General flags", Rows(RunnerFlagsInReach()));
    }

    private string HeadingOf(TaskDefinition task)
    {
        if (!string.IsNullOrWhiteSpace(task.Heading))
            return task.Heading.Trim().TrimEnd(':').ReplaceLineEndings(" ");
        if (command is { Parent: null, Bundle.CurrentMember.Name: var member } && task.Parent == member)
            return $"Commands of {member}";
        return task.ImportedFrom is { } file ? $"Commands from {file}" : "Commands";
    }

    private Row CommandRow(CommandNode child)
    {
        var isDefault =
            !command.Grammar.IsFlat && child.Task is { } task && command.DefaultTask?.Task.Name == task.Name;
        var text = BriefInList(child) + (isDefault ? " (default)" : "");
        return new(string.Join(", ", [child.Word, .. child.IsBuiltin ? [] : child.AliasWords]), text.Trim(), child);
    }

    private static List<Row> Rows(IEnumerable<Need> needs) =>
        [.. needs.Select(need => new Row(need.Name, need.Note?.Trim() ?? ""))];

    private List<Row> Rows(IEnumerable<Parameter> flags) =>
        [
            .. flags
                .Where(flag => !flag.IsHidden)
                .Select(flag => new Row(ParameterText.Term(flag), ParameterText.Explain(flag, Needs.OneOf))),
        ];

    private IEnumerable<Parameter> RunnerFlagsInReach()
    {
        var passesFlagsOn = command.Task?.ExtraWords == ExtraWords.PassedThrough;
        var least = LeastProminence();
        foreach (var (flag, spelled, _) in command.RunnerFlags)
        {
            var matters = flag.MattersTo?.Invoke(command) == true;
            if (!matters && (passesFlagsOn || flag.Prominence < least))
                continue;
            if (Declared.Any(own => own.IsCalled(spelled.Name)))
                continue;
            var isShorthandTaken = Declared.Any(own => own.Shorthand == spelled.Shorthand);
            yield return spelled with
            {
                Shorthand = isShorthandTaken ? null : spelled.Shorthand,
                Usage = spelled.Usage + (passesFlagsOn ? "; it goes before the command's name" : ""),
            };
        }
    }

    private Prominence LeastProminence()
    {
        if (command.IsBuiltin)
            return Prominence.EveryHelp;
        if (scope == PageScope.Usual)
            return Prominence.EveryTasksHelp;
        return command.Identity.IsInstalled ? Prominence.InstalledProgramsHelp : Prominence.SnabsHelp;
    }
}
