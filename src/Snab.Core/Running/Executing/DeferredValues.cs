using Snab.Core.Running.Preparing;
using Snab.Core.Templates;

namespace Snab.Core.Running.Executing;

/// <summary>Gives a deferred cmd the values of the moment when it is deferred, so that it can restore what was there.</summary>
internal static class DeferredValues
{
    /// <summary>The round with the values added that the step uses, except those that only the rest of the task gives.</summary>
    public static Round Settle(TaskRun run, Step step, Round round, IReadOnlyList<Step> allSteps)
    {
        // go-task has worked out the task's variables already, and leaves a call's to the call.
        if (run.Request.Conventions.EvaluatesUpFront)
            return round;
        var scope = round.In(run.Scope);
        HashSet<string> late = ["EXIT_CODE", .. allSteps.Select(other => other.Capture).OfType<string>()];
        var passed = step.Call?.Variables ?? [];
        List<KeyValuePair<string, Value>> values = [.. round.Names];

        void Keep(TemplateText template)
        {
            foreach (var name in TemplateNames.UsedBy(template, scope).Except(late))
            {
                if (scope.Find(name) is { } value)
                    values.Add(new(name, value));
            }
        }

        bool IsLate(TemplateText template) => TemplateNames.UsedBy(template, scope).Any(late.Contains);

        // The cmd meets a fault again when its turn comes, if it does use that value.
        foreach (var template in TaskTemplates.Of(step with { For = null, Shell = step.Shell ?? run.Task.Shell }))
            Unless.Faulty(() => Keep(template));
        // A command's output is kept, so the call will find it again.
        foreach (var variable in passed)
            Unless.Faulty(() =>
                variable.Source.Templates.Any(IsLate) ? default : run.Evaluator.Evaluate(variable, scope)
            );
        return new Round(values);
    }
}
