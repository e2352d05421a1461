using Snab.Cli.CommandTree;
using Snab.Core.Model;

namespace Snab.Cli.Help;

/// <param name="Command">The subcommand that the row stands for, if it does.</param>
internal sealed record Row(string Term, string Text, CommandNode? Command = null);

internal sealed record Section(string Title, IReadOnlyList<Row> Rows);

/// <summary>What there is to say about one command. Help, Markdown and man pages each lay it out in their own way.</summary>
internal sealed class CommandPage(CommandNode command, bool hasBuiltins)
{
    public CommandNode Command => command;

    public string? Text => (command.Description.Long ?? command.Description.Short)?.Trim();

    public string? Example => command.Description.Example?.TrimEnd();

    public IEnumerable<string> Usages
    {
        get
        {
            var isGroup = command.Children.Count > 0;
            if (command.TakesTaskNames && command.Bundle is not null)
                yield return $"{command.Path} [flags] <task>... [NAME=value]... [-- args]";
            else if (!isGroup || command.Task?.HasWork == true)
                yield return string.Join(' ', [command.Path, .. Words()]);
            if (isGroup && !(command.TakesTaskNames && command.Bundle is not null))
                yield return $"{command.Path} <command> [flags]";
        }
    }

    public IEnumerable<Section> Sections => AllSections().Where(section => section.Rows.Count > 0);

    /// <summary>The first line of the short text, or else of the long one.</summary>
    public static string Brief(CommandNode node) =>
        (node.Description.Short ?? node.Description.Long?.Trim().Split('\n')[0] ?? "").Trim().ReplaceLineEndings(" ");

    public static string Term(Parameter flag)
    {
        var name =
            flag is { Type: ParameterType.Bool, Default: [var text] }
            && ParameterTypes.Convert(ParameterType.Bool, text) is true
                ? $"--[no-]{flag.Name}"
                : flag.Display;
        return $"{(flag.Shorthand is { } letter ? $"-{letter}, " : "    ")}{name}{(flag.TakesValue ? $" {flag.TypeName}" : "")}";
    }

    /// <summary>Its usage text, then its limits and default in brackets.</summary>
    public static string Explain(Parameter p)
    {
        string?[] notes =
        [
            p is { IsFlag: false, Type: not ParameterType.String } ? p.TypeName : null,
            p.IsRequired && p.Default is null ? "required" : null,
            p.IsFlag && (p.IsMultiple || (p.Type == ParameterType.Count && p.Name != "verbose")) ? "repeatable" : null,
            p.Choices.Count > 0 ? $"one of: {string.Join(", ", p.Choices)}" : null,
            ParameterTypes.Bounds(p),
            p.Pattern is { } pattern ? $"matches {pattern}" : null,
            p.Default is { } values
            && values.Any(value => value != "")
            && !(p.Type == ParameterType.Bool && ParameterTypes.Convert(p.Type, values[0]) is false)
                ? $"default: {(p.IsSecret ? "*****" : string.Join(", ", values))}"
                : null,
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
        if (command.Task?.ExtraWords == ExtraWords.PassedThrough)
            return ["[args...]"];
        return
        [
            .. command
                .Flags.Concat(command.InheritedFlags)
                .Where(flag => flag is { IsRequired: true, Default: null, IsHidden: false })
                .Select(flag => flag.TakesValue ? $"{flag.Display} <{flag.TypeName}>" : flag.Display),
            "[flags]",
            .. command.Args.Select(arg =>
                (arg.IsRequired ? $"<{arg.Name}>" : $"[{arg.Name}]") + (arg.IsMultiple ? "..." : "")
            ),
            .. command.Task?.ExtraWords == ExtraWords.Appended ? ["[args...]"] : (string[])[],
        ];
    }

    private IEnumerable<Section> AllSections()
    {
        var children = command.Children.Where(child => child.IsListed).ToList();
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
        new(string.Join(", ", [child.Word, .. child.IsBuiltin ? [] : child.Aliases]), Brief(child), child);

    private static List<Row> Rows(IEnumerable<Parameter> flags) =>
        [.. flags.Where(flag => !flag.IsHidden).Select(flag => new Row(Term(flag), Explain(flag)))];

    // The whole list is for the root's help under snab's own name.
    private IEnumerable<Parameter> RunnerFlagsInReach()
    {
        var declared = command.Flags.Concat(command.InheritedFlags).ToList();
        return command
            .RunnerFlags.Where(flag =>
                command.Parent is null
                    ? !command.Identity.IsInstalled || RunnerFlags.IsForBundleUsers(flag)
                    : flag.Name == "help" || (command.Task is not null && flag.Name is "verbose" or "dry")
            )
            .Where(flag =>
                !declared.Exists(own => own.Name == flag.Name) && command.Task?.ExtraWords != ExtraWords.PassedThrough
            )
            .Select(flag =>
                declared.Exists(own => own.Shorthand == flag.Shorthand) ? flag with { Shorthand = null } : flag
            );
    }
}
