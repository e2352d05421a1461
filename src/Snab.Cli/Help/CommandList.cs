using System.Text;
using System.Text.Json;
using Snab.Cli.Application;
using Snab.Cli.CommandTree;
using Snab.Cli.Interactive;
using Snab.Cli.Terminal;
using Snab.Core.Model;

namespace Snab.Cli.Help;

/// <summary><c>--list</c> for a Snabfile.</summary>
internal static class CommandList
{
    public static int Print(CommandContext context)
    {
        var start = context.Reading.Line.Command;
        if (context.Settings.Is("json"))
        {
            Streams.Out.Write(JsonOutput.Build(json => WriteCommand(json, start)) + "\n");
            return 0;
        }
        List<ListedCommand> commands =
        [
            .. start.Descendants().Select(node => new ListedCommand(WordsOf(node), node.Aliases, Describe(node))),
        ];
        if (Streams.Out.IsTerminal)
            CommandTable.Print(commands);
        else if (commands.Count > 0)
        {
            var (text, column) = (new StringBuilder(), commands.Max(command => command.Name.Length) + 3);
            commands.ForEach(command =>
                text.Append((command.Name.PadRight(column) + command.Description).TrimEnd()).Append('\n')
            );
            Streams.Out.Write(text.ToString());
        }
        return 0;
    }

    /// <summary>A command's path without the program's name.</summary>
    public static string WordsOf(CommandNode node) =>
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
            json.WriteStrings("aliases", node.Aliases);
            json.WriteBoolean("runnable", task.HasWork);
            json.WriteBoolean("passthrough", task.ExtraWords == ExtraWords.PassedThrough);
        }
        else
        {
            json.WriteString("name", node.Bundle!.Name);
            json.WriteString("version", node.Bundle.Version);
        }
        json.WriteString("description", node.Description.Short);
        json.WriteString("long", node.Description.Long);
        json.WriteString("example", node.Description.Example);
        json.WriteString("file", node.Task?.Origin.File ?? node.Bundle!.Path);
        json.WriteArray("flags", node.Flags, flag => WriteParameter(json, flag));
        json.WriteArray("args", node.Args, arg => WriteParameter(json, arg));
        json.WriteArray(
            "commands",
            node.Children.Where(child => child is { IsBuiltin: false, IsListed: true }),
            child => WriteCommand(json, child)
        );
        json.WriteEndObject();
    }

    private static void WriteParameter(Utf8JsonWriter json, Parameter parameter)
    {
        json.WriteStartObject();
        json.WriteString("name", parameter.Name);
        json.WriteString("usage", parameter.Usage);
        json.WriteString("type", parameter.TypeName);
        if (parameter is { IsMultiple: true, IsSecret: false, Default: { } values })
            json.WriteStrings("default", values);
        else
            json.WriteString("default", parameter is { IsSecret: false, Default: [var value] } ? value : null);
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
