using Snab.Core.Platform;
using Snab.Core.Yaml;

namespace Snab.Core.Loading.Decoding;

/// <summary>Decodes the <c>cmds</c> and <c>deps</c> of one task.</summary>
/// <param name="folder">That of the file, which a <c>script</c> is relative to.</param>
internal sealed class StepDecoder(string folder, ShellSettings shell, bool isTemplated, bool takesArguments)
{
    private static readonly string[] ScriptOnlyKeys = ["capture", "quiet", "shell", "template"];

    /// <param name="task">The name of the task that has them, which an <c>each</c> leaves out.</param>
    public static List<Step> Dependencies(Fields owner, string task) =>
        [
            .. owner
                .List("deps", (node, context) => context.Open(node)["each"] is null
                        ? Dependency(node, context) is { } one
                            ? [one]
                            : null
                        : Each(context.Open(node), task))
                .SelectMany(steps => steps),
        ];

    private static List<Step> Each(Fields fields, string task)
    {
        var (name, span) = (fields.Text("each") ?? "", fields.SpanOf("each"));
        var names = fields.Context.InMembers(name).ToList();
        if (fields["task"] is not null)
            fields.Context.Report("a dependency has either 'each' or 'task', not both", span, "make two entries");
        else if (names.Count == 0)
            fields.Context.Report(
                $"no member has a task '{name}'",
                span,
                "mend the name, or list the members under 'workspace' in the root file"
            );
        var step = WithOptions(new Step { Span = span, IsOneOfEach = true }, fields);
        TaskCall CallOf(string whole) => new(TemplateText.Literal(whole, span), "", fields.Variables("vars"));
        return [.. names.Where(whole => whole != task).Select(whole => step with { Call = CallOf(whole) })];
    }

    private static Step? Dependency(YamlNode node, DecodingContext context)
    {
        if (context.Template(node) is { } name)
            return new Step { Span = node.Span, Call = context.Call(name, []) };
        var fields = context.Open(node);
        if (node is YamlMap && fields["task"] is null)
            context.ReportOrWarn("this dependency names no task", node.Span, "add 'task: NAME'");
        // In go-task only the task that has such a dependency fails.
        var nameless = context.Dialect.IsTaskfile ? context.Call(TemplateText.Literal("", node.Span), []) : null;
        return (Call(fields) ?? nameless) is { } call
            ? WithOptions(new Step { Span = fields.SpanOf("task"), Call = call }, fields)
            : null;
    }

    /// <summary>Null when there is neither <c>setup</c> nor <c>teardown</c>.</summary>
    public static Hooks? Hooks(Fields owner, string folder, ShellSettings shell)
    {
        if (owner["setup"] is null && owner["teardown"] is null)
            return null;
        var steps = new StepDecoder(folder, shell, owner.Bool("template") ?? true, takesArguments: false);
        // They run for any task, whose own shell they must not take.
        List<Step> InOwnShell(string key) =>
            [.. owner.List(key, steps.Command).Select(step => step with { Shell = step.Shell ?? shell })];
        return new Hooks(InOwnShell("setup"), InOwnShell("teardown"));
    }

    /// <summary>What a task's <c>cmds</c>, <c>cmd</c> or <c>script</c> says.</summary>
    public IReadOnlyList<Step> Body(Fields task)
    {
        var key = task["cmds"] is null ? "cmd" : "cmds";
        if (key == "cmds" && task["cmd"] is { } single)
            task.Context.Report(
                "a task has either 'cmd' or 'cmds', not both",
                single.Span,
                "move this cmd into 'cmds'"
            );
        if (ScriptFile(task) is not { } script)
            return task.List(key, Command);
        if (task[key] is null)
            return [script];
        task.Context.Report(
            $"a task has either 'script' or '{key}', not both",
            script.Span,
            "move it into 'cmds', as {script: PATH}"
        );
        return [];
    }

    public Step? Command(YamlNode node, DecodingContext context)
    {
        if (node is not YamlMap map)
            return Script(context.Template(node), isTemplated);
        var fields = context.Open(map);
        if (context.WarnsOfIdleKeys)
            IdleKeys.OfStep(fields);
        if (fields["defer"] is not { } deferred)
            return Action(fields, isTemplated) is { } step ? WithOptions(step, fields) : null;
        if (context.Dialect.IsTaskfile && deferred is YamlMap written && !HasAction(written))
        {
            var hint = $"add 'task'; if it is meant as a cmd, {YamlSlips.QuoteIt}";
            context.ReportOrWarn("this 'defer' has nothing to run", deferred.Span, hint);
            return null;
        }
        var templated = fields.Bool("template") ?? isTemplated;
        var inner = deferred is YamlMap ? Command(deferred, context) : Script(context.Template(deferred), templated);
        if (inner is not null && (fields["background"] ?? fields.Nested("defer")["background"]) is { } background)
            context.Report("a deferred cmd cannot run in the background", background.Span, "remove 'background'");
        return inner is null ? null : WithScriptOptions(WithOptions(inner with { IsDeferred = true }, fields), fields);
    }

    private Step? Script(TemplateText? script, bool templated) =>
        script is null
            ? null
            : new Step
            {
                Span = script.Span,
                Script = templated ? script : script with { Rules = TemplateRules.None },
                TakesArguments = takesArguments,
            };

    private Step? ScriptFile(Fields fields) =>
        fields.Paths("script") is [var path]
            ? new Step
            {
                Span = path.Span,
                Script = path with { Rules = TemplateRules.None },
                ScriptFile = Folders.Resolve(path.Text, folder),
            }
            : null;

    private Step? Action(Fields fields, bool templated)
    {
        var (call, script) = (Call(fields), Script(fields.Template("cmd"), fields.Bool("template") ?? templated));
        if (ScriptFile(fields) is { } file)
        {
            if (script is null && call is null)
                return WithScriptOptions(file, fields);
            fields.Context.Report(
                $"an entry of cmds has either 'script' or '{(call is null ? "cmd" : "task")}', not both",
                file.Span,
                "make two entries"
            );
        }
        if (script is not null && call is not null && !fields.Context.Dialect.IsTaskfile)
            fields.Context.Report(
                "an entry of cmds has either 'cmd' or 'task', not both",
                fields.SpanOf("task"),
                "make two entries"
            );
        if (call is not null)
        {
            foreach (var key in ScriptOnlyKeys.Where(key => fields[key] is not null))
                fields.Context.Report(
                    $"'{key}' works on a cmd, not on a call to a task",
                    fields.SpanOf(key),
                    "move it to a cmd of that task"
                );
            return new Step { Span = fields.SpanOf("task"), Call = call };
        }
        if (script is null && !HasAction(fields.Map) && fields.Map.Entries is [var first, ..])
            fields.Context.Faults.Add(NoAction(first.Key, isAlone: fields.Map.Entries.Length == 1));
        return script is null ? null : WithScriptOptions(script, fields);
    }

    private static bool HasAction(YamlMap entry) =>
        Array.Exists(entry.Entries, one => one.Key.Text is "cmd" or "script" or "task" or "defer");

    private static Diagnostic NoAction(YamlScalar key, bool isAlone)
    {
        if (!key.Text.Contains(' ') && Suggestion.DidYouMean(key.Text, ["cmd", "script", "task", "defer"]) is { } near)
            return new($"unknown key '{key.Text}'", key.Span, near);
        if (isAlone)
            return new("YAML reads the ': ' in this cmd as the end of a key", key.Span, YamlSlips.QuoteIt);
        return new("this entry of cmds has nothing to run", key.Span, "add 'cmd', 'script', 'task' or 'defer'");
    }

    private static TaskCall? Call(Fields fields) =>
        fields.Template("task") is { } name ? fields.Context.Call(name, fields.Variables("vars")) : null;

    private Step WithScriptOptions(Step step, Fields fields)
    {
        if (fields.Is("background") && fields["capture"] is { } capture)
            fields.Context.Report(
                "a cmd in the background cannot be captured",
                capture.Span,
                "remove 'background' or 'capture'"
            );
        return step with
        {
            Shell = fields.Shell(step.Shell ?? shell),
            Capture = fields.Text("capture") ?? step.Capture,
            Quiet = step.Quiet || fields.Is("quiet"),
        };
    }

    private static Step WithOptions(Step step, Fields fields) =>
        step with
        {
            For = Loop(fields) ?? step.For,
            If = fields.Template("if") ?? step.If,
            Platforms = [.. step.Platforms, .. fields.Platforms()],
            Timeout = fields.Duration("timeout") ?? step.Timeout,
            // In go-task a cmd can only add silence.
            Silent =
                fields.Bool("silent") is { } silent && (silent || !fields.Context.Dialect.IsTaskfile)
                    ? silent
                    : step.Silent,
            IgnoreError = step.IgnoreError || fields.Is("ignore_error"),
            Background = fields.Is("background"),
            Report = fields.Template("report") ?? step.Report,
            Retries = fields.Integer("retry") ?? step.Retries,
        };

    private static Loop? Loop(Fields owner)
    {
        var fields = owner.Nested("for");
        var name = fields.Text("as") ?? "ITEM";
        Loop? loop = owner["for"] switch
        {
            YamlList list => new ListLoop(VariableDecoder.Literal(list, owner.Context.ForItems()), name),
            YamlScalar { Text: "sources" or "generates" } files => new FileLoop(files.Text == "generates", name),
            YamlMap when fields["matrix"] is not null && fields["var"] is null => new MatrixLoop(
                fields.Rows("matrix"),
                name
            ),
            YamlMap when fields["matrix"] is null && fields.Template("var") is { } variable => new VariableLoop(
                variable,
                fields.Text("split"),
                name
            ),
            _ => null,
        };
        if (loop is not null || owner["for"] is not { } written)
            return loop;
        const string Fault = "'for' has nothing to go through";
        const string Hint = "give it a list, sources, generates, {var: NAME} or {matrix: …}";
        // go-task takes any other word for an empty list.
        if (written is YamlScalar)
            owner.Context.ReportOrWarn(Fault, written.Span, Hint);
        else
            owner.Context.Report(Fault, written.Span, Hint);
        return new ListLoop(new ListSource([]), name);
    }
}
