using Snab.Core.Yaml;

namespace Snab.Core.Loading.Decoding;

/// <summary>Warns, for <c>validate</c>, of keys that the schema allows but that do nothing where they stand.</summary>
internal static class IdleKeys
{
    private const string Guards = "requires preconditions platforms prompt if";
    private const string OfGroups = "default setup teardown";
    private const string OfCommands = "silent interactive prefix ignore_error";
    private const string OfRuns =
        "args passthrough method use_gitignore run sources generates cache status initial_status timeout failfast watch label log";
    private const string OfNamedTasks =
        "description desc summary parent tasks aliases alias hide internal mcp heading deprecated flags args passthrough run watch service";

    public static void OfFile(Fields file, Inclusion inclusion)
    {
        const string RootOnly = "is ignored at the top of an included Taskfile, as go-task ignores it";
        if (inclusion.JoinsTaskfiles(file.Context.Dialect))
            Warn(file, "set shopt run method", RootOnly, "move it to the tasks, or to the root file");
        OfEmptyValues(file.Map, file.Context);
        if (file.Context.Dialect.IsTaskfile)
        {
            const string Reason = "is ignored at the top of a Taskfile, as go-task ignores it";
            Warn(file, "args cmds script dir", Reason, "move it to a task");
            Warn(file.Nested("requires"), "vars", Reason, "move it to a task");
        }
        else if ((file["cmds"] ?? file["script"]) is null)
            Warn(
                file,
                "args",
                "has no effect without 'cmds' or 'script' beside it",
                "add one of them, or move it to a task"
            );
    }

    public static void OfTask(Fields fields, TaskDefinition task, bool hasSubtasks, bool isAnswer)
    {
        var hasChecks = task.Preconditions.Count + task.Confirmations.Count > 0 || fields["requires"] is not null;
        if (fields["cmds"] is YamlList { Items: [] } none && !task.HasWork && !hasSubtasks && !hasChecks)
            fields.Context.Warn($"'{task.Name}' has nothing to run", none.Span, "add a cmd, or remove the task");
        if (task.IsGroup)
            OfGroup(fields, task);
        else
            Warn(
                fields,
                OfGroups,
                "works only on a group, which has 'tasks' and no cmds",
                "remove it, or move it to a group"
            );
        if (task.Freshness.Sources.Count == 0 && !task.IsGroup)
            Warn(fields, "cache", "has no effect without 'sources'", "name the files that the result comes from");
        else if (task.Freshness.Method?.Text == "none")
            Warn(fields, "cache", "has no effect with 'method: none'", "remove one of them");
        if (isAnswer)
            Warn(fields, OfNamedTasks, "has no effect on a prompt's answer", "move it to the task that asks");
        else if (hasSubtasks && !task.IsGroup)
            Warn(
                fields,
                Guards,
                $"guards only '{task.Name}' itself, not its subcommands, because it has cmds",
                "move the cmds to a subcommand and name that in 'default'"
            );
    }

    public static void OfStep(Fields step)
    {
        if (step.Context.Dialect.IsTaskfile)
            return;
        if (step["task"] is null)
            Warn(step, "vars", "works only on a call to a task", "move it to the task's own 'vars'");
        else
            Warn(step, "set shopt", "works on a cmd, not on a call to a task", "move it to that task");
        if (step["script"] is not null)
            Warn(step, "template", "has no effect on a script, which is never a template", "remove it");
        if (step["defer"] is not null)
            Warn(step, "cmd script task", "has no effect beside 'defer'", "make two entries");
    }

    public static void OfVariable(Fields variable)
    {
        // The first that is there gives the value.
        string[] sources = ["sh", "map", "value", "ref"];
        if (Array.FindAll(sources, key => variable[key] is not null) is [var used, .. var others])
            Warn(variable, string.Join(' ', others), $"has no effect beside '{used}'", "remove one of them");
    }

    private static void OfGroup(Fields fields, TaskDefinition group)
    {
        const string Reason = "does not hold for the commands under a group";
        const string Hint = "move it to those commands";
        Warn(fields, "if", Reason, "move it to those commands, or use 'preconditions'");
        Warn(fields, OfCommands, Reason, Hint);
        if (group.Hooks is null)
            Warn(fields, "template", Reason, Hint);
        if (!group.Origin.Conventions.GroupsPassDirOn)
            Warn(fields, "dir", Reason + " before schema_version 1", Hint);
        // With deps, the group also runs as a task of its own.
        if (group.Deps.Count > 0)
            return;
        Warn(fields, OfRuns, Reason, Hint);
        foreach (var flag in group.Flags.Where(flag => !flag.IsPersistent))
            fields.Context.Warn($"{flag.Display} {Reason}", flag.Span, "add 'persistent: true'");
    }

    private static void OfEmptyValues(YamlNode node, DecodingContext context)
    {
        const string Hint = "fill it in, or remove it";
        foreach (var item in (node as YamlList)?.Items ?? [])
            OfEmptyValues(item, context);
        foreach (var (key, value) in (node as YamlMap ?? YamlMap.Empty).Entries)
        {
            var holdsCmds = key.Text is "cmds" or "setup" or "teardown" or "status";
            foreach (var item in holdsCmds ? (value as YamlList)?.Items.Where(IsEmpty) ?? [] : [])
                context.Warn($"this entry of '{key.Text}' is empty", item.Span, Hint);
            var needsContent =
                key.Text is "choices" or "enum" or "one_of" or "platforms" or "for" or "sh" or "cmd" or "pattern";
            if (needsContent && !value.IsNull && IsEmpty(value))
                context.Warn($"'{key.Text}' is empty", key.Span, Hint);
            // These hold the author's own data.
            else if (key.Text is not ("vars" or "env" or "matrix" or "for" or ['x', '-', ..]))
                OfEmptyValues(value, context);
        }
    }

    private static bool IsEmpty(YamlNode node) =>
        node is YamlList { Items: [] } or YamlMap { Entries: [] } || (node as YamlScalar)?.Text.Trim() == "";

    private static void Warn(Fields fields, string keys, string reason, string hint)
    {
        var idle = keys.Split(' ');
        foreach (var (key, value) in fields.Map.Entries)
        {
            if (!value.IsNull && idle.Contains(key.Text))
                fields.Context.Warn($"'{key.Text}' {reason}", key.Span, hint);
        }
    }
}
