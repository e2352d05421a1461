using Snab.Core.Yaml;

namespace Snab.Core.Loading.Decoding;

/// <summary>A task as it is written in a file.</summary>
internal sealed class WrittenTask(TaskDecoder decoder, YamlEntry entry) : TaskEntry
{
    protected override TaskDefinition Decode() => decoder.Decode(entry.Value, this, entry.Key.Span);
}

/// <summary>Decodes the tasks of one file.</summary>
internal sealed class TaskDecoder(DecodingContext context, TaskOrigin origin, TaskDefaults fileDefaults)
{
    public TaskDefinition Decode(YamlNode node, TaskEntry place, SourceSpan span)
    {
        var groups = place.Above?.Definition.GuardingGroups() ?? [];
        if (groups.Count == 0)
            return WithRequirementsOfFile(Decode(node, place, span, fileDefaults, isAnswer: false));
        var nearest = groups[^1];
        var task = Decode(node, place, span, fileDefaults with { Shell = ShellUnder(nearest) }, isAnswer: false);
        return WithRequirementsOfFile(task.Under(groups));
    }

    /// <summary>The task that the top of a file is, when it has <c>cmds</c> or <c>script</c>.</summary>
    public TaskDefinition? DecodeRoot(Fields file, string name)
    {
        if (context.Dialect.IsTaskfile || (file["cmds"] ?? file["script"]) is not { } body)
            return null;
        var own = Array.FindAll(file.Map.Entries, entry =>
            entry.Key.Text is "args" or "cmds" or "script" or "description"
        );
        var written = new YamlEntry(new YamlScalar(body.Span, name, true), new YamlMap(file.Map.Span, own));
        return new WrittenTask(this, written) { Name = name, Word = name }.Definition;
    }

    // A group may have an included file under it, whose own settings are nearer.
    private ShellSettings ShellUnder(TaskDefinition group) =>
        ReferenceEquals(group.Origin, origin)
            ? group.Shell
            : new(
                fileDefaults.Shell.Program ?? group.Shell.Program,
                [.. group.Shell.Set, .. fileDefaults.Shell.Set],
                [.. group.Shell.Shopt, .. fileDefaults.Shell.Shopt],
                fileDefaults.Shell.Startup ?? group.Shell.Startup
            );

    private TaskDefinition WithRequirementsOfFile(TaskDefinition task) =>
        origin.Needs.IsEmpty && origin.Requires.Count == 0
            ? task
            : task with
            {
                Needs = origin.Needs.And(task.Needs),
                Requires = [.. origin.Requires.Union(task.Requires)],
            };

    private TaskDefinition Decode(YamlNode node, TaskEntry place, SourceSpan span, TaskDefaults outer, bool isAnswer)
    {
        var fields = context.Open(
            node is YamlMap ? node : new YamlMap(node.Span, [new(new YamlScalar(span, "cmds", true), node)])
        );
        var defaults = outer.With(fields);
        var args = fields.Args();
        var undeclared = args.Count > 0 ? ExtraWords.Refused : context.Dialect.ExtraWords;
        var extraWords = fields.Is("passthrough") ? ExtraWords.PassedThrough : undeclared;
        var takesArguments = context.Dialect.ExtraWords == ExtraWords.Appended && args.Count == 0;
        var steps = new StepDecoder(origin.FileFolder, defaults.Shell, fields.Bool("template") ?? true, takesArguments);
        var description = fields.Description();
        var body = steps.Body(fields);
        var isGroup = place.HasSubtasks && !isAnswer && body.Count == 0 && fields.Nested("prompt")["answer"] is null;
        var task = new TaskDefinition
        {
            Name = place.Name,
            Word = place.Word,
            Parent = place.Parent,
            AliasWords = place.AliasWords,
            Aliases = place.Aliases,
            IsGroup = isGroup,
            DefaultTask = isGroup ? fields.Literal("default") : null,
            Hooks = isGroup ? StepDecoder.Hooks(fields, origin.FileFolder, defaults.Shell) : null,
            Span = span,
            Origin = origin,
            Brief = Literal(description.Short) ?? fields.Template("desc"),
            Summary = Literal(description.Long) ?? fields.Template("summary"),
            Example = description.Example,
            Footer = description.Footer,
            Heading = fields.Text("heading"),
            Deprecation = fields.Deprecation(),
            Label = fields.Template("label"),
            Prefix = fields.Template("prefix"),
            Hide = fields.Template("hide"),
            IsInternal = place.IsInternal,
            Tool = fields["mcp"] is null ? null : Tool(fields),
            Flags = fields.Flags(),
            Args = args,
            ExtraWords = extraWords,
            Dir = fields.Template("dir"),
            Variables = fields.Variables("vars"),
            Env = fields.Environment(),
            Dotenv = fields.Templates("dotenv"),
            Shell = defaults.Shell,
            Platforms = fields.Platforms(),
            If = fields.Template("if"),
            Requires = fields.Requirements(),
            Needs = fields.Needs(),
            Preconditions = fields.Preconditions(),
            Confirmations = fields.Templates("prompt"),
            Question = fields["prompt"] is YamlMap ? Question(fields.Nested("prompt"), place, defaults) : null,
            Freshness = fields.Freshness(defaults),
            Deps = fields["deps"] is null ? [] : StepDecoder.Dependencies(fields, place.Name),
            Steps = body,
            Run = defaults.Run,
            RunTemplate = defaults.RunTemplate,
            Service = isAnswer ? null : fields.Service(body),
            Timeout = fields.Duration("timeout"),
            FailFast = fields.Is("failfast"),
            IgnoreError = fields.Is("ignore_error"),
            Silent = defaults.Silent,
            Interactive = fields.Is("interactive"),
            Watch = fields.Is("watch"),
            Log = fields["log"] is null ? null : Log(fields.Nested("log")),
        };
        if (context.WarnsOfIdleKeys)
            IdleKeys.OfTask(fields, task, place.HasSubtasks, isAnswer);
        return task;
    }

    public static TemplateText? Literal(string? text) => text is null ? null : TemplateText.Literal(text);

    private Question? Question(Fields fields, TaskEntry place, TaskDefaults defaults)
    {
        var kind = fields.Text("type") switch
        {
            "password" => QuestionKind.Password,
            "confirm" => QuestionKind.Confirm,
            "select" => QuestionKind.Select,
            "multi_select" => QuestionKind.MultiSelect,
            "multiline" => QuestionKind.Multiline,
            _ => QuestionKind.Input,
        };
        var options = fields.List("options", Option);
        if (kind is QuestionKind.Select or QuestionKind.MultiSelect && options.Count == 0)
            context.Report("this prompt has nothing to choose from", fields.SpanOf("type"), "add 'options: [a, b]'");
        if (fields.Template("message") is not { } message)
        {
            context.Report(
                "this prompt has no message",
                fields.Map.Span,
                $"add 'message: …'; if it is meant as the question, {YamlSlips.QuoteIt}"
            );
            return null;
        }
        var answer = fields["answer"] is { } task ? Decode(task, place, task.Span, defaults, isAnswer: true) : null;
        return new Question(kind, message, options, fields.Nested("validate").Template("sh"), answer);
    }

    private static ValueSource? Option(YamlNode node, DecodingContext context)
    {
        if ((context.Template(node) ?? context.Open(node).Template("msg")) is { } text)
            return new TextSource(text);
        return context.Open(node).Nested("msg").Template("sh") is { } script ? new ShellSource(script) : null;
    }

    private static ToolSettings Tool(Fields task)
    {
        var hints = task.Nested("mcp");
        if (hints.Is("read_only") && hints.Is("destructive"))
            task.Context.Report("a read-only task cannot be destructive", hints.Map.Span, "remove one of the two");
        return new(task.Bool("mcp") != false, hints.Bool("read_only"), hints.Bool("destructive"));
    }

    private static TaskLog Log(Fields fields) =>
        new(
            fields.Template("start"),
            fields.Template("success"),
            fields.Template("error") ?? fields.Nested("error").Template("default"),
            fields
                .Nested("error")
                .List("codes", static (node, context) =>
                    context.Open(node) is var entry
                    && entry.Integer("code") is { } code
                    && entry.Template("message") is { } message
                        ? new ExitMessage(code, message)
                        : null
                )
        );
}
