using Snab.Core.Templates;

namespace Snab.Core.Running.Preparing;

/// <summary>go-task renders a whole task, but for its deferred cmds, before it runs any part of it or asks its <c>if</c>.</summary>
internal static class CompiledTask
{
    /// <summary>Throws for a template that cannot be rendered, where the format works tasks out up front.</summary>
    public static TaskRun Checked(TaskRun run)
    {
        if (run.Request.Conventions.EvaluatesUpFront)
            _ = (Texts(run), run.Prefix);
        return run;
    }

    /// <summary>What <c>when_changed</c> compares. Variables and <c>env</c> count only where these texts show them.</summary>
    public static ValueList Texts(TaskRun run)
    {
        var (task, rules) = (run.Task, run.Task.Freshness);
        TemplateText?[] own =
        [
            task.Label,
            task.Brief,
            task.Summary,
            task.If,
            rules.Method,
            .. task.Confirmations.Concat(task.Dotenv).Concat(rules.Status),
            .. rules.Sources.Concat(rules.Generates).Select(pattern => pattern.Glob),
            .. task.Preconditions.SelectMany(one => new[] { one.Script, one.Message }),
        ];
        ValueList texts = [run.Folder, .. task.Aliases, .. own.OfType<TemplateText>().Select(run.Render)];
        foreach (var step in task.HasLateNames ? [] : task.Deps.Concat(task.Steps).Where(step => !step.IsDeferred))
        {
            foreach (var scope in Loops.Rounds(step, run))
            {
                string Render(TemplateText? text) => text is null ? "" : Template.Render(text, scope).Text;
                texts.AddRange(step.Call?.WholeName(Render(step.Call.Name)) ?? Render(step.Script), Render(step.If));
                foreach (var template in step.Call?.Variables.SelectMany(variable => variable.Source.Templates) ?? [])
                    _ = Render(template);
            }
        }
        return texts;
    }
}
