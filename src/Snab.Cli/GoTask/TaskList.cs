using System.Text;
using System.Text.Json;
using Snab.Cli.Application;
using Snab.Cli.Interactive;
using Snab.Cli.Terminal;
using Snab.Core.Diagnostics;
using Snab.Core.Model;
using Snab.Core.Running;

namespace Snab.Cli.GoTask;

/// <summary><c>--list</c> for a Taskfile, in go-task's formats.</summary>
internal sealed class TaskList(Bundle bundle, Settings settings, RunOptions options)
{
    private const int Padding = 6;

    public static int Print(CommandContext context) =>
        new TaskList(context.Bundle, context.Settings, RunCommand.OptionsOf(context)).Print();

    private int Print()
    {
        var listsAll = settings.Is("list-all");
        if (listsAll && settings.Is("list"))
            throw new SnabException(FailureKind.Other, "--list and --list-all cannot be used together");
        var tasks = Sorted(
                bundle.Tasks.All.Where(task =>
                    (listsAll || task.Brief is { Text: not "" }) && TaskTexts.IsListed(bundle, task)
                )
            )
            .ToList();
        if (settings.Is("json"))
            Streams.Out.Write(
                JsonOutput.Build(json => WriteNamespace(json, tasks, settings.Is("nested") ? "" : null)) + "\n"
            );
        else if (options.Silent)
        {
            Streams.Out.Write(
                string.Concat(
                    tasks.SelectMany(task => task.Aliases.Prepend(task.Name)).Select(name => name.TrimEnd(':') + "\n")
                )
            );
            return 0;
        }
        else if (tasks.Count == 0)
            Streams.Out.Write(
                listsAll
                    ? "task: No tasks available\n"
                    : "task: No tasks with description available. Try --list-all to list all tasks\n"
            );
        else if (Streams.Out.IsTerminal)
            CommandTable.Print(tasks.ConvertAll(Listed));
        else
            Streams.Out.Write(Columns(tasks.ConvertAll(Listed)));
        return tasks.Count > 0 ? 0 : 1;
    }

    private IEnumerable<TaskDefinition> Sorted(IEnumerable<TaskDefinition> tasks) =>
        settings.Text("sort") switch
        {
            "none" => tasks,
            "alphanumeric" => tasks.OrderBy(task => task.Name, StringComparer.Ordinal),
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
        var nameWidth = tasks.Max(task => task.Name.Length) + "* : ".Length + Padding;
        var descriptionWidth = 0;
        for (var i = 0; i < tasks.Count; i++)
        {
            var (name, aliases, description) = tasks[i];
            if (i == 0 || tasks[i - 1].Aliases.Count == 0)
                descriptionWidth =
                    tasks
                        .Skip(i)
                        .TakeWhile(task => task.Aliases.Count > 0)
                        .Select(task => task.Description.Length)
                        .DefaultIfEmpty()
                        .Max() + Padding;
            text.Append($"* {name}:".PadRight(nameWidth));
            text.Append(
                    aliases.Count == 0
                        ? description
                        : $"{description.PadRight(descriptionWidth)}(aliases: {string.Join(", ", aliases)})"
                )
                .Append('\n');
        }
        return text.ToString();
    }

    /// <param name="prefix">Null lists every task in one place.</param>
    private void WriteNamespace(Utf8JsonWriter json, IEnumerable<TaskDefinition> tasks, string? prefix)
    {
        var byNamespace = tasks.ToLookup(task =>
            prefix is not null && task.Name[prefix.Length..].Split(':') is [var inner, _, ..] ? inner : null
        );
        json.WriteStartObject();
        json.WriteArray("tasks", byNamespace[null], task => WriteTask(json, task));
        if (byNamespace.Any(group => group.Key is not null))
        {
            json.WriteStartObject("namespaces");
            foreach (
                var group in byNamespace
                    .Where(group => group.Key is not null)
                    .OrderBy(group => group.Key, StringComparer.Ordinal)
            )
            {
                json.WritePropertyName(group.Key!);
                WriteNamespace(json, group, $"{prefix}{group.Key}:");
            }
            json.WriteEndObject();
        }
        if (prefix is null or "")
            json.WriteString("location", bundle.Path);
        json.WriteEndObject();
    }

    private void WriteTask(Utf8JsonWriter json, TaskDefinition task)
    {
        json.WriteStartObject();
        json.WriteString("name", Show(task, task.Label) is not "" and var label ? label : task.Name);
        json.WriteString("task", task.Name);
        json.WriteString("desc", Show(task, task.Brief));
        json.WriteString("summary", Show(task, task.Summary));
        json.WriteStrings("aliases", task.Aliases);
        if (!settings.Is("no-status"))
            json.WriteBoolean("up_to_date", IsUpToDate(task));
        var (line, column) = task.Span.File!.Locate(task.Span.Start);
        json.WriteStartObject("location");
        json.WriteNumber("line", line);
        json.WriteNumber("column", column);
        json.WriteString("taskfile", task.Origin.File);
        json.WriteEndObject();
        json.WriteEndObject();
    }

    // The one listing that runs something, a task's `status`, because go-task's format asks for it.
    private bool IsUpToDate(TaskDefinition task)
    {
        try
        {
            if (task.Freshness is { Sources: [], Status: [] })
                return false;
            var run = TaskTexts.Preview(bundle, new TaskMatch(task), options).Prepare();
            return Directory.Exists(run.Folder) && run.Files.IsUpToDate(run.Files.CheckSources());
        }
        catch (SnabException)
        {
            return false;
        }
    }
}
