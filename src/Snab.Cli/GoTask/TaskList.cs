using System.Text.Json;
using Snab.Cli.Help;
using Snab.Cli.Runs;

namespace Snab.Cli.GoTask;

/// <summary><c>--list</c> for a Taskfile, in go-task's formats.</summary>
internal sealed class TaskList(Bundle bundle, Settings settings, RunOptions options)
{
    private const int Padding = 6;

    public static readonly CommandAction Action = new(Print, Precedence.List);

    private static readonly Switch All = new("list-all", "List the tasks without a description too", 'a')
    {
        Action = Action,
    };

    private static readonly Choice<Order> Sort = new(
        "sort",
        "The order of --list",
        [("default", Order.RootFirst), ("alphanumeric", Order.ByName), ("none", Order.AsWritten)]
    );

    private static readonly Switch NoStatus = CommandList.Detail(
        "no-status",
        "With --json, do not check whether tasks are up to date"
    );
    private static readonly Switch Nested = CommandList.Detail("nested", "With --json, nest the namespaces");

    private enum Order
    {
        RootFirst,
        ByName,
        AsWritten,
    }

    public static Flag[] Flags => [All, Sort, NoStatus, Nested];

    public static void Print(CommandContext context) =>
        context.ExitCode = new TaskList(context.Bundle, context.Settings, RunCommand.OptionsOf(context)).Print();

    private int Print()
    {
        var listsAll = settings.Get(All);
        if (listsAll && settings.Get(CommandList.Flag))
            throw new Refusal("--list and --list-all cannot be used together");
        var described = bundle.Tasks.All.Where(task => listsAll || task.Brief is { Text: not "" });
        var tasks = Sorted(described.Where(task => TaskTexts.IsListed(bundle, task))).ToList();
        if (settings.Get(CommandList.Json))
            JsonOutput.Print(json => WriteNamespace(json, tasks, settings.Get(Nested) ? "" : null));
        else if (options.Silent)
        {
            var names = tasks.SelectMany(task => task.Aliases.Prepend(task.Name));
            Streams.Out.Write(string.Concat(names.Select(name => name.TrimEnd(':') + "\n")));
            return 0;
        }
        else if (tasks.Count == 0 && listsAll)
            Streams.Out.Write("task: No tasks available\n");
        else if (tasks.Count == 0)
            Streams.Out.Write("task: No tasks with description available. Try --list-all to list all tasks\n");
        else if (Streams.Out.IsTerminal)
            CommandTable.Print(tasks.ConvertAll(Listed));
        else
            Streams.Out.Write(Columns(tasks.ConvertAll(Listed)));
        return tasks.Count > 0 ? 0 : 1;
    }

    private IEnumerable<TaskDefinition> Sorted(IEnumerable<TaskDefinition> tasks) =>
        settings.Get(Sort) switch
        {
            Order.AsWritten => tasks,
            Order.ByName => tasks.OrderBy(task => task.Name, StringComparer.Ordinal),
            _ => tasks.OrderBy(task => task.Name.Contains(':')).ThenBy(task => task.Name, StringComparer.Ordinal),
        };

    private string Show(TaskDefinition task, TemplateText? text) => TaskTexts.Show(bundle, task, text, options) ?? "";

    private ListedCommand Listed(TaskDefinition task) =>
        new(
            task.Name,
            task.Aliases,
            Show(task, task.Brief).Replace('\n', ' ') + (task.ImportedFrom is { } file ? $" ({file})" : "")
        );

    // Go's tabwriter aligns a column over each run of lines that have it.
    private static string Columns(List<ListedCommand> tasks)
    {
        var text = new StringBuilder("task: Available tasks for this project:\n");
        var nameWidth = tasks.Max(task => Cells.Of(task.Name)) + "* : ".Length + Padding;
        var (descriptionWidth, style) = (0, Style.For(Streams.Out));
        for (var i = 0; i < tasks.Count; i++)
        {
            var (name, aliases, description) = tasks[i];
            var withAliases = tasks.Skip(i).TakeWhile(task => task.Aliases.Count > 0);
            if (i == 0 || tasks[i - 1].Aliases.Count == 0)
                descriptionWidth =
                    withAliases.Select(task => Cells.Of(task.Description)).DefaultIfEmpty().Max() + Padding;
            if (aliases.Count > 0)
                description =
                    $"{Cells.Pad(description, descriptionWidth)}{style.Cyan($"(aliases: {string.Join(", ", aliases)})")}";
            text.Append(style.Yellow("* ")).Append(style.Green(name)).Append(':');
            text.Append(' ', nameWidth - Cells.Of($"* {name}:")).Append(description).Append('\n');
        }
        return text.ToString();
    }

    /// <param name="prefix">Null lists every task in one place.</param>
    private void WriteNamespace(Utf8JsonWriter json, IEnumerable<TaskDefinition> tasks, string? prefix)
    {
        var byNamespace = tasks.ToLookup(task =>
            prefix is not null && task.Name[prefix.Length..].Split(':') is [var inner, _, ..] ? inner : null
        );
        json.WriteObjects("tasks", byNamespace[null], task => WriteTask(json, task));
        var namespaces = byNamespace.Where(group => group.Key is not null).ToList();
        if (namespaces.Count > 0)
        {
            json.WriteStartObject("namespaces");
            foreach (var group in namespaces.OrderBy(group => group.Key, StringComparer.Ordinal))
            {
                json.WritePropertyName(group.Key!);
                json.WriteObject(() => WriteNamespace(json, group, $"{prefix}{group.Key}:"));
            }
            json.WriteEndObject();
        }
        if (prefix is null or "")
            json.WriteString("location", bundle.Path);
    }

    private void WriteTask(Utf8JsonWriter json, TaskDefinition task)
    {
        json.WriteString("name", Show(task, task.Label) is not "" and var label ? label : task.Name);
        json.WriteString("task", task.Name);
        json.WriteString("desc", Show(task, task.Brief));
        json.WriteString("summary", Show(task, task.Summary));
        json.WriteStrings("aliases", task.Aliases);
        if (!settings.Get(NoStatus))
            json.WriteBoolean("up_to_date", ListedFreshness.IsUpToDate(bundle, task, options));
        var (line, column) = task.Span.File!.Locate(task.Span.Start);
        json.WriteStartObject("location");
        json.WriteNumber("line", line);
        json.WriteNumber("column", column);
        json.WriteString("taskfile", task.Origin.File);
        json.WriteEndObject();
    }
}
