using Snab.Core.Shells;

namespace Snab.Core.Checking.Scripts;

/// <summary>A place in a file that holds code for a shell.</summary>
/// <param name="Step">The entry of cmds that it is, or whose condition it is.</param>
internal sealed record ScriptSite(TemplateText Text, ShellSettings Shell, Step? Step = null)
{
    public bool IsCmd => ReferenceEquals(Text, Step?.Script);

    public bool IsStartup => ReferenceEquals(Text, Shell.Startup);

    /// <summary>The task's own, and those of its groups and files.</summary>
    public static IEnumerable<ScriptSite> Of(TaskDefinition task, Bundle bundle)
    {
        // Conditions and variables are shell code even where the cmds are Python.
        var helper =
            Interpreter.Choose(task.Shell.Program, []).Language == Language.Other ? ShellSettings.Default : task.Shell;
        var owners = task.Groups.Append(task).ToList();
        var steps = task.StepsWithHooks.ToList();
        var variables = task
            .AllVariables.Concat(task.Origin.Env)
            .Concat(task.Env)
            .Concat(steps.SelectMany(step => step.Call?.Variables ?? []));
        TemplateText?[] helpers =
        [
            task.If,
            task.Service is { Kind: ReadyKind.Sh } service ? service.Ready : null,
            helper.Startup,
            .. task.Freshness.Status,
            .. owners.Select(owner => owner.Question?.Validate),
            .. owners.SelectMany(owner => owner.Preconditions).Select(precondition => precondition.Script),
            .. bundle.ParametersOf(task).SelectMany(one => one.Scripts.Append(one.CandidateScript)),
            .. variables.Select(variable => (variable.Source as ShellSource)?.Script),
            .. (task.Freshness.Cache?.Key ?? []).Select(part => (part as ShellSource)?.Script),
        ];
        foreach (var text in helpers.OfType<TemplateText>())
            yield return new(text, helper);
        if (bundle.VersionScript is { } version)
            yield return new(version, ShellSettings.Default);
        foreach (var step in steps)
        {
            if (step.If is { } condition)
                yield return new(condition, helper, step);
            if (step.Script is { } script)
                yield return new(
                    script,
                    step.Shell
                        ?? (task.Question?.Answer is { } answer && answer.Steps.Contains(step) ? answer : task).Shell,
                    step
                );
        }
    }
}
