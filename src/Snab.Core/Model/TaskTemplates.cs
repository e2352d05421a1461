namespace Snab.Core.Model;

/// <summary>Lists the templates that a run of a task may render.</summary>
internal static class TaskTemplates
{
    /// <summary>Those that see the task's variables, and nothing that a question or a cmd adds.</summary>
    public static IEnumerable<TemplateText> OfSettings(TaskDefinition task)
    {
        var rules = task.Freshness;
        TemplateText?[] texts =
        [
            task.Label,
            task.Prefix,
            task.Dir,
            task.If,
            task.RunTemplate,
            task.Service?.Ready,
            task.Shell.Startup,
            rules.Method,
            .. task.Dotenv,
            .. task.Confirmations,
            .. rules.Status,
            .. rules.Sources.Concat(rules.Generates).Select(pattern => pattern.Glob),
            .. task.Preconditions.SelectMany(one => new[] { one.Script, one.Message }),
            .. task.Requires.SelectMany(required => required.Allowed?.Templates ?? []),
            .. (rules.Cache?.Key ?? []).SelectMany(source => source.Templates),
        ];
        return texts.OfType<TemplateText>();
    }

    public static IEnumerable<TemplateText> Of(TaskDefinition task)
    {
        TemplateText?[] texts =
        [
            .. OfSettings(task),
            task.Question?.Message,
            task.Question?.Validate,
            .. task.Log?.Messages ?? [],
            .. task.Flags.Concat(task.Args).SelectMany(one => one.Scripts.Append(one.Check?.Message)),
            .. task.Variables.Concat(task.Env).SelectMany(variable => variable.Source.Templates),
            .. (task.Question?.Options ?? []).SelectMany(source => source.Templates),
            .. task.Deps.Concat(task.Steps).Concat(task.Hooks?.Steps ?? []).SelectMany(Of),
            .. task.Question?.Answer is { } answer ? Of(answer) : [],
        ];
        return texts.OfType<TemplateText>();
    }

    public static IEnumerable<TemplateText> Of(Step step)
    {
        TemplateText?[] texts =
        [
            step.Script,
            step.If,
            step.Report,
            step.Shell?.Startup,
            step.Call?.Name,
            .. (step.Call?.Variables ?? []).SelectMany(variable => variable.Source.Templates),
            .. step.For switch
            {
                ListLoop list => list.Items.Templates,
                MatrixLoop matrix => new MapSource(matrix.Rows).Templates,
                VariableLoop loop => [loop.Name],
                _ => [],
            },
        ];
        return texts.OfType<TemplateText>();
    }
}
