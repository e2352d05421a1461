using System.Text;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Steps;
using Snab.Core.Templates;
using Snab.Core.Templates.Functions;

namespace Snab.Core.Running.Skipping;

/// <summary>A task's cmds as they would run, with the values and environment that they would get. Stored state depends on its spelling.</summary>
internal static class Recipe
{
    public static string Of(TaskRun run)
    {
        var recipe = new StringBuilder();
        foreach (var (name, text) in run.Environment.Changes.OrderBy(change => change.Key, StringComparer.Ordinal))
            recipe.Append(name).Append('=').Append(text).Append('\0');
        recipe.AppendJoin('\0', run.Request.Values.Positionals.Words).Append(run.Task.Shell.Startup?.Text);
        foreach (var step in run.Task.Steps)
        {
            recipe.Append('\0').Append((step.Shell ?? run.Task.Shell).Program).Append(step.If?.Text);
            try
            {
                foreach (var scope in Loops.Rounds(step, run))
                    AppendRound(recipe, step, scope, run.Evaluator);
            }
            catch (SnabException e) when (e.Kind == FailureKind.InvalidTemplate)
            {
                // It uses what only the run will give, such as captured output, so its text has to do.
                recipe.Append((step.Script ?? step.Call!.Name).Text);
            }
        }
        return recipe.Replace(run.Session.Bundle.Folder, "").ToString();
    }

    private static void AppendRound(StringBuilder recipe, Step step, Scope scope, ValueEvaluator evaluator)
    {
        var pieces = Template.Render(step.Script ?? step.Call!.Name, scope).Pieces;
        var words = pieces.SelectMany(piece => piece is TextPiece value ? value.Words : [piece.Text]);
        recipe.Append('\0').AppendJoin('\0', words);
        foreach (var variable in step.Call?.Variables ?? [])
            recipe
                .Append('\0')
                .Append(variable.Name)
                .Append(LogicFunctions.Identity(evaluator.Evaluate(variable, scope).Data));
    }
}
