using System.Text.Json;

namespace Snab.Cli.Help;

/// <summary><c>--list</c> for a Snabfile.</summary>
internal static class CommandList
{
    public static readonly Switch Flag = new("list", "List the commands", 'l')
    {
        Action = new CommandAction(Print, Precedence.List),
    };

    public static readonly Switch Json = Detail("json", "With --list or --why, print JSON");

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
        var nodes = start.Descendants();
        if (start.Task is not null)
            nodes = nodes.DefaultIfEmpty(start);
        var commands = nodes.Select(Listed);
        if (context.Get(Json))
            JsonOutput.Print(json => WriteCommand(json, start));
        else if (Streams.Out.IsTerminal)
            CommandTable.Print([.. commands]);
        else
            Streams.Out.Write(Columns([.. commands]));
    }

    private static string Columns(List<ListedCommand> commands)
    {
        var width = commands.Select(command => Cells.Of(command.Name)).DefaultIfEmpty().Max() + 3;
        return string.Concat(commands.Select(row => (Cells.Pad(row.Name, width) + row.Description).TrimEnd() + "\n"));
    }

    private static string WordsOf(CommandNode node) => string.Join(' ', node.Words.DefaultIfEmpty(node.Word));

    public static string Describe(CommandNode node) =>
        $"{CommandPage.BriefInList(node)}{(node.Task?.ImportedFrom is { } file ? $" ({file})" : "")}".Trim();

    private static void WriteCommand(Utf8JsonWriter json, CommandNode node)
    {
        if (node is { Parent: not null, Task: { } task })
        {
            json.WriteString("name", node.Word);
            json.WriteString("task", task.Name);
            json.WriteStrings("aliases", node.AliasWords);
            json.WriteBoolean("runnable", task.HasWork);
            json.WriteBoolean("passthrough", task.ExtraWords == ExtraWords.PassedThrough);
            json.WriteBoolean("service", task.Service is not null);
            json.WriteString("heading", task.Heading);
            json.WriteBoolean("deprecated", task.Deprecation is not null);
            json.WriteString("deprecation", task.Deprecation is "" ? null : task.Deprecation);
        }
        else
        {
            json.WriteString("name", node.Bundle!.Name);
            json.WriteString("version", node.Bundle.Version);
            json.WriteBoolean("runnable", node.Task is not null);
        }
        json.WriteString("description", node.Texts.Short);
        json.WriteString("long", node.Texts.Long);
        json.WriteString("example", node.Texts.Example);
        json.WriteString("footer", node.Texts.Footer);
        json.WriteString("default", node.DefaultTask?.Task.Name);
        WriteNeeds(json, node.Task?.Needs ?? node.Bundle!.Origin.Needs);
        json.WriteString("file", node.Task?.Origin.File ?? node.Bundle!.Path);
        json.WriteObjects("flags", node.Flags, flag => WriteParameter(json, flag));
        json.WriteObjects("args", node.Args, arg => WriteParameter(json, arg));
        var commands = node.Commands.Where(child => !child.IsBuiltin && child.IsListed);
        json.WriteObjects("commands", commands, child => WriteCommand(json, child));
    }

    private static void WriteNeeds(Utf8JsonWriter json, Needs needs)
    {
        void WriteNeed(Need need, string noteKey)
        {
            json.WriteString("name", need.Name);
            json.WriteString(noteKey, need.Note);
            if (need.IsOptional)
                json.WriteBoolean("optional", true);
        }
        void WriteSet(Alternatives set)
        {
            json.WriteStartArray();
            foreach (var name in set.Names)
                json.WriteStringValue(name);
            json.WriteEndArray();
        }

        json.WriteStartObject("requires");
        json.WriteObjects("tools", needs.Tools, tool => WriteNeed(tool, "hint"));
        json.WriteObjects("env", needs.Env, variable => WriteNeed(variable, "usage"));
        json.WriteArray("one_of", needs.OneOf, WriteSet);
        json.WriteEndObject();
    }

    private static void WriteParameter(Utf8JsonWriter json, Parameter parameter)
    {
        json.WriteString("name", parameter.Name);
        json.WriteString("usage", parameter.Usage);
        json.WriteString("value_name", parameter.ValueName);
        json.WriteString("type", parameter.TypeName);
        var defaults = parameter.IsSecret ? null : parameter.Default;
        if (parameter.IsMultiple && defaults is not null)
            json.WriteStrings("default", defaults);
        else
            json.WriteString("default", defaults?[0]);
        json.WriteStrings("choices", parameter.Choices);
        json.WriteString("default_sh", parameter.IsSecret ? null : parameter.DefaultScript?.Text);
        json.WriteString("choices_sh", parameter.ChoicesScript?.Text);
        json.WriteBoolean("required", parameter.IsRequired && !parameter.HasDefault);
        json.WriteBoolean("multiple", parameter.IsMultiple);
        json.WriteBoolean("secret", parameter.IsSecret);
        json.WriteString("env", parameter.Env);
        json.WriteString("min", parameter.Min);
        json.WriteString("max", parameter.Max);
        json.WriteString("pattern", parameter.Pattern);
        if (parameter.IsFlag)
        {
            json.WriteString("shorthand", parameter.Shorthand?.ToString());
            json.WriteStrings("aliases", parameter.Aliases);
            json.WriteString("split", parameter.Separator);
            json.WriteBoolean("persistent", parameter.IsPersistent);
            json.WriteBoolean("hidden", parameter.IsHidden);
            json.WriteBoolean("deprecated", parameter.Deprecation is not null);
            json.WriteStrings("conflicts", parameter.Conflicts);
            json.WriteStrings("needs", parameter.Needs);
        }
    }
}
