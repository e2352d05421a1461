using System.Text.Json;

namespace Snab.Cli.Help;

/// <summary><c>--list</c> for a Snabfile.</summary>
internal static class CommandList
{
    public static readonly Switch Flag = new("list", "List the commands", 'l')
    {
        Action = new CommandAction(Print, Precedence.List),
    };

    public static readonly Switch Json = Detail("json", "With --list, print JSON");

    /// <summary>A flag that shapes a list, and so is a slip without one.</summary>
    public static Switch Detail(string name, string usage)
    {
        void Refuse(CommandContext context) =>
            throw context.Loaded.Failure ?? new Misuse($"--{name} goes with --list", "add --list");
        return new(name, usage) { Action = new CommandAction(Refuse, Precedence.FlagThatNeedsList) };
    }

    public static ListedCommand Listed(CommandNode node) => new(WordsOf(node), node.AliasWords, Describe(node));

    private static void Print(CommandContext context)
    {
        var start = context.Line.Command;
        var commands = start.Descendants().Select(Listed);
        if (context.Get(Json))
            JsonOutput.Print(json => WriteCommand(json, start));
        else if (Streams.Out.IsTerminal)
            CommandTable.Print([.. commands]);
        else
            Streams.Out.Write(Columns([.. commands]));
    }

    private static string Columns(List<ListedCommand> commands)
    {
        var width = commands.Select(command => command.Name.Length).DefaultIfEmpty().Max() + 3;
        return string.Concat(commands.Select(row => (row.Name.PadRight(width) + row.Description).TrimEnd() + "\n"));
    }

    /// <summary>A command's path without the program's name.</summary>
    private static string WordsOf(CommandNode node) =>
        node.Parent?.Parent is null ? node.Word : $"{WordsOf(node.Parent)} {node.Word}";

    public static string Describe(CommandNode node) =>
        $"{CommandPage.Brief(node)}{(node.Task?.ImportedFrom is { } file ? $" ({file})" : "")}".Trim();

    private static void WriteCommand(Utf8JsonWriter json, CommandNode node)
    {
        json.WriteStartObject();
        if (node.Task is { } task)
        {
            json.WriteString("name", node.Word);
            json.WriteString("task", task.Name);
            json.WriteStrings("aliases", node.AliasWords);
            json.WriteBoolean("runnable", task.HasWork);
            json.WriteBoolean("passthrough", task.ExtraWords == ExtraWords.PassedThrough);
        }
        else
        {
            json.WriteString("name", node.Bundle!.Name);
            json.WriteString("version", node.Bundle.Version);
        }
        json.WriteString("description", node.Texts.Short);
        json.WriteString("long", node.Texts.Long);
        json.WriteString("example", node.Texts.Example);
        json.WriteString("file", node.Task?.Origin.File ?? node.Bundle!.Path);
        json.WriteArray("flags", node.Flags, flag => WriteParameter(json, flag));
        json.WriteArray("args", node.Args, arg => WriteParameter(json, arg));
        var commands = node.Commands.Where(child => !child.IsBuiltin && child.IsListed);
        json.WriteArray("commands", commands, child => WriteCommand(json, child));
        json.WriteEndObject();
    }

    private static void WriteParameter(Utf8JsonWriter json, Parameter parameter)
    {
        json.WriteStartObject();
        json.WriteString("name", parameter.Name);
        json.WriteString("usage", parameter.Usage);
        json.WriteString("type", parameter.TypeName);
        var defaults = parameter.IsSecret ? null : parameter.Default;
        if (parameter.IsMultiple && defaults is not null)
            json.WriteStrings("default", defaults);
        else
            json.WriteString("default", defaults?[0]);
        json.WriteStrings("choices", parameter.Choices);
        json.WriteBoolean("required", parameter.IsRequired && parameter.Default is null);
        json.WriteBoolean("multiple", parameter.IsMultiple);
        json.WriteBoolean("secret", parameter.IsSecret);
        json.WriteString("env", parameter.Env);
        json.WriteString("min", parameter.Min);
        json.WriteString("max", parameter.Max);
        json.WriteString("pattern", parameter.Pattern);
        if (parameter.IsFlag)
        {
            json.WriteString("shorthand", parameter.Shorthand?.ToString());
            json.WriteBoolean("persistent", parameter.IsPersistent);
            json.WriteBoolean("hidden", parameter.IsHidden);
            json.WriteBoolean("deprecated", parameter.Deprecation is not null);
            json.WriteStrings("conflicts", parameter.Conflicts);
            json.WriteStrings("needs", parameter.Needs);
        }
        json.WriteEndObject();
    }
}
