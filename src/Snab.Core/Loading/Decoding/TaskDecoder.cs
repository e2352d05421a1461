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
    public TaskDefinition Decode(YamlNode node, TaskEntry place, SourceSpan span) =>
        Decode(node, place, span, fileDefaults);

    private TaskDefinition Decode(YamlNode node, TaskEntry place, SourceSpan span, TaskDefaults outer)
    {
        var fields = context.Open(
            node is YamlMap ? node : new YamlMap(node.Span, [new(new YamlScalar(span, "cmds", true), node)])
        );
        var defaults = outer.With(fields);
        var args = fields.Args();
        var undeclared = args.Count > 0 ? ExtraWords.Refused : context.Dialect.ExtraWords;
        var extraWords = fields.Is("passthrough") ? ExtraWords.PassedThrough : undeclared;
        var takesArguments = context.Dialect.ExtraWords == ExtraWords.Appended && args.Count == 0;
        var steps = new StepDecoder(defaults.Shell, fields.Bool("template") ?? true, takesArguments);
        var description = fields.Description();
        if (fields["cmds"] is not null && fields["cmd"] is { } single)
            context.Report("a task has either 'cmd' or 'cmds', not both", single.Span, "move this cmd into 'cmds'");
        return new TaskDefinition
        {
            Name = place.Name,
            Word = place.Word,
            Parent = place.Parent,
            AliasWords = place.AliasWords,
            Aliases = place.Aliases,
            Span = span,
            Origin = origin,
            Brief = Literal(description.Short) ?? fields.Template("desc"),
            Summary = Literal(description.Long) ?? fields.Template("summary"),
            Example = description.Example,
            Label = fields.Template("label"),
            Prefix = fields.Template("prefix"),
            Hide = fields.Template("hide"),
            IsInternal = place.IsInternal,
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
            Preconditions = fields.Preconditions(),
            Confirmations = fields.Templates("prompt"),
            Question = fields["prompt"] is YamlMap ? Question(fields.Nested("prompt"), place, defaults) : null,
            Freshness = fields.Freshness(defaults),
            Deps = fields.List("deps", StepDecoder.Dependency),
            Steps = fields.List(fields["cmds"] is null ? "cmd" : "cmds", steps.Command),
            Run = defaults.Run,
            Timeout = fields.Duration("timeout"),
            FailFast = fields.Is("failfast"),
            IgnoreError = fields.Is("ignore_error"),
            Silent = defaults.Silent,
            Interactive = fields.Is("interactive"),
            Watch = fields.Is("watch"),
            Log = fields["log"] is null ? null : Log(fields.Nested("log")),
        };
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
        var answer = fields["answer"] is { } task ? Decode(task, place, task.Span, defaults) : null;
        return new Question(kind, message, options, fields.Nested("validate").Template("sh"), answer);
    }

    private static ValueSource? Option(YamlNode node, DecodingContext context)
    {
        if ((context.Template(node) ?? context.Open(node).Template("msg")) is { } text)
            return new TextSource(text);
        return context.Open(node).Nested("msg").Template("sh") is { } script ? new ShellSource(script) : null;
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
