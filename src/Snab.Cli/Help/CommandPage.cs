using Snab.Core.Templates;

namespace Snab.Cli.Help;

/// <param name="Command">The subcommand that the row stands for, if it does.</param>
internal sealed record Row(string Term, string Text, CommandNode? Command = null);

internal sealed record Section(string Title, IReadOnlyList<Row> Rows);

/// <summary>What there is to say about one command. Help, Markdown and man pages each lay it out in their own way.</summary>
internal sealed class CommandPage(CommandNode command, bool hasBuiltins)
{
    public CommandNode Command => command;

    public string? Text => (command.Texts.Long ?? command.Texts.Short)?.Trim();

    public string? Example => command.Texts.Example?.TrimEnd();

    public IEnumerable<string> Usages()
    {
        if (command.TakesTaskNames && command.Bundle is not null)
            return [$"{command.Path} [flags] <task>... [NAME=value]... [-- args]"];
        var (own, asGroup) = ($"{command.Path} {string.Join(' ', Words())}", $"{command.Path} <command> [flags]");
        if (command.Commands.Count == 0)
            return [own];
        return command.Task?.HasWork == true ? [own, asGroup] : [asGroup];
    }

    public IEnumerable<Section> Sections => AllSections().Where(section => section.Rows.Count > 0);

    private IEnumerable<Parameter> Declared => command.Flags.Concat(command.InheritedFlags);

    /// <summary>The first line of the short text, or else of the long one.</summary>
    public static string Brief(CommandNode node) =>
        (node.Texts.Short ?? node.Texts.Long?.Trim().Split('\n')[0] ?? "").Trim().ReplaceLineEndings(" ");

    private static string Term(Parameter flag)
    {
        var shorthand = flag.Shorthand is { } letter ? $"-{letter}, " : "    ";
        var name = BoolDefault(flag) == true ? $"--[no-]{flag.Name}" : flag.Display;
        return flag.TakesValue ? $"{shorthand}{name} {flag.TypeName}" : shorthand + name;
    }

    private static bool? BoolDefault(Parameter p) =>
        p.Type == ParameterType.Bool && p.Default is [var word, ..]
            ? ParameterTypes.Convert(p.Type, word) as bool?
            : null;

    /// <summary>Its usage text, then its limits and default in brackets.</summary>
    public static string Explain(Parameter p)
    {
        var isRepeatable = p.IsMultiple || (p.Type == ParameterType.Count && p.Name != Settings.Verbose.Parameter.Name);
        var showsDefault = p.Default?.Any(value => value != "") == true && BoolDefault(p) != false;
        var defaults = p.IsSecret ? Piece.Mask : string.Join(", ", p.Default ?? []);
        string?[] notes =
        [
            p is { IsFlag: false, Type: not ParameterType.String } ? p.TypeName : null,
            p.IsRequired && p.Default is null ? "required" : null,
            p.IsFlag && isRepeatable ? "repeatable" : null,
            p.Choices.Count > 0 ? $"one of: {string.Join(", ", p.Choices)}" : null,
            ParameterTypes.Bounds(p),
            p.Pattern is { } pattern ? $"matches {pattern}" : null,
            showsDefault ? $"default: {defaults}" : null,
            p.Env is { } env ? $"env: {env}" : null,
            p.Conflicts.Count > 0 ? $"not with --{string.Join(", --", p.Conflicts)}" : null,
            p.Needs.Count > 0 ? $"needs --{string.Join(", --", p.Needs)}" : null,
            p.Deprecation is { } advice ? $"deprecated{(advice == "" ? "" : ": " + advice)}" : null,
        ];
        var details = string.Join("; ", notes.OfType<string>());
        return $"{p.Usage?.Trim()} {(details == "" ? "" : $"({details})")}".Trim();
    }

    private IEnumerable<string> Words()
    {
        if (command.Task?.ExtraWords != ExtraWords.PassedThrough)
        {
            foreach (var flag in Declared.Where(flag => flag is { IsRequired: true, Default: null, IsHidden: false }))
                yield return flag.TakesValue ? $"{flag.Display} <{flag.TypeName}>" : flag.Display;
            yield return "[flags]";
        }
        foreach (var arg in command.Args)
            yield return (arg.IsRequired ? $"<{arg.Name}>" : $"[{arg.Name}]") + (arg.IsMultiple ? "..." : "");
        if (command.Task?.ExtraWords is ExtraWords.Appended or ExtraWords.PassedThrough)
            yield return "[args...]";
    }

    private IEnumerable<Section> AllSections()
    {
        var children = command.Commands.Where(child => child.IsListed).ToList();
        foreach (var group in children.Where(child => !child.IsBuiltin).GroupBy(child => child.Task!.ImportedFrom))
            yield return new Section(
                group.Key is null ? "Commands" : $"Commands from {group.Key}",
                [.. group.Select(CommandRow)]
            );
        if (hasBuiltins)
            yield return new Section(
                command.IsBuiltin ? "Commands" : "Built-in commands",
                [.. children.Where(child => child.IsBuiltin).Select(CommandRow)]
            );
        yield return new Section("Arguments", [.. command.Args.Select(arg => new Row(arg.Name, Explain(arg)))]);
        yield return new Section("Flags", Rows(command.Flags));
        yield return new Section("Inherited flags", Rows(command.InheritedFlags));
        if (hasBuiltins)
            yield return new Section("General flags", Rows(RunnerFlagsInReach()));
    }

    private static Row CommandRow(CommandNode child) =>
        new(string.Join(", ", [child.Word, .. child.IsBuiltin ? [] : child.AliasWords]), Brief(child), child);

    private static List<Row> Rows(IEnumerable<Parameter> flags) =>
        [.. flags.Where(flag => !flag.IsHidden).Select(flag => new Row(Term(flag), Explain(flag)))];

    private IEnumerable<Parameter> RunnerFlagsInReach()
    {
        if (command.Task?.ExtraWords == ExtraWords.PassedThrough)
            return [];
        var least = command switch
        {
            { IsBuiltin: true } => Prominence.EveryHelp,
            { Task: not null } => Prominence.EveryTasksHelp,
            { Identity.IsInstalled: true } => Prominence.InstalledProgramsHelp,
            _ => Prominence.SnabsHelp,
        };
        return command
            .Grammar.RunnerFlags.Where(runners => runners.Flag.Prominence >= least)
            .Select(runners => runners.Parameter)
            .Where(flag => !Declared.Any(own => own.Name == flag.Name))
            .Select(flag =>
                Declared.Any(own => own.Shorthand == flag.Shorthand) ? flag with { Shorthand = null } : flag
            );
    }
}
