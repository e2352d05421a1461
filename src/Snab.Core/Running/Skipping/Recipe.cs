using System.Text;
using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Processes;
using Snab.Core.Running.Preparing;
using Snab.Core.Templates;
using Snab.Core.Templates.Functions;

namespace Snab.Core.Running.Skipping;

/// <summary>The inputs that a task's cmds are: each cmd as it would run, with the values and environment that it would get.</summary>
internal sealed class Recipe
{
    private readonly TaskRun _run;
    private readonly Lazy<Scope> _forConditions;
    private readonly HashSet<string> _variables;
    private bool _hasMetSecret;

    /// <param name="forConditions">A condition may ask what the cmds before it did, so the run's own scope must stay untouched.</param>
    public Recipe(TaskRun run, Func<Scope> forConditions)
    {
        (_run, _forConditions) = (run, new(forConditions));
        // These names only repeat the sources, the args or the environment.
        _variables = ["TASK_SOURCES", "TASK_GENERATES", "CHECKSUM", "TIMESTAMP", "args", "environ"];
        Inputs.AddRange(ParametersOf(run));
        _variables.UnionWith(run.Request.Values.All.Select(bound => bound.Parameter.TemplateName));
        foreach (var (name, text) in run.Environment.Changes.OrderBy(change => change.Key, StringComparer.Ordinal))
        {
            if (!ProcessContext.IsRunValue(name))
                Inputs.Add(new(InputKind.Env, name, text ?? ""));
        }
        foreach (var (index, step) in run.Task.Steps.Index())
        {
            _hasMetSecret = false;
            var (number, template) = ($"{index + 1}", step.Script ?? step.Call!.Name);
            var shown = $"{number} ({Input.Excerpt(template)})";
            Inputs.Add(new(InputKind.Cmd, number, AsWritten(step, run.Task)) { Shown = shown });
            Inputs.Add(
                new(InputKind.Rendering, number, Rendered(step, template)) { Shown = shown, IsSecret = _hasMetSecret }
            );
        }
    }

    public List<Input> Inputs { get; } = [];

    /// <summary>A step with all its settings, and with nothing rendered.</summary>
    public static string AsWritten(Step step, TaskDefinition task)
    {
        var shell = step.Shell ?? task.Shell;
        var passed = (step.Call?.Variables ?? []).Select(variable => variable.Name);
        string?[] parts = [shell.Program, shell.Startup?.Text, step.Capture, .. shell.Set, .. shell.Shopt, .. passed];
        var switches = $"{step.IsDeferred}{step.IgnoreError}{ThisSystem.IsAmong(step.Platforms)}";
        return string.Join('\0', [.. TaskTemplates.Of(step).Select(text => text.Text), .. parts, switches]);
    }

    public static Input InputOf(InputKind kind, string name, Value value) =>
        new(kind, name, LogicFunctions.Identity(value.Data)) { IsSecret = value.Marks.HasFlag(Marks.Secret) };

    public static IEnumerable<Input> ParametersOf(TaskRun run)
    {
        foreach (var (parameter, value, _) in run.Request.Values.All)
            yield return InputOf(parameter.IsFlag ? InputKind.Flag : InputKind.Arg, parameter.Display, value);
        if (run.Request.Values.ExtraWords is { Count: > 0 } words)
            yield return new(InputKind.Arg, "its further words", string.Join('\0', words));
    }

    private string Rendered(Step step, TemplateText template)
    {
        var text = new StringBuilder();
        try
        {
            foreach (var scope in Loops.Rounds(step, _run))
            {
                var pieces = Template.Render(template, new WatchedScope(scope, this, step.For?.As)).Pieces;
                text.Append('\0')
                    .AppendJoin('\0', pieces.SelectMany(piece => (piece as TextPiece)?.Words ?? [piece.Text]));
                foreach (var variable in step.Call?.Variables ?? [])
                    text.Append('\0').Append(LogicFunctions.Identity(_run.Evaluator.Evaluate(variable, scope).Data));
            }
            ExplainEnvironment(template);
        }
        catch (SnabException e) when (e.Kind == FailureKind.InvalidTemplate)
        {
            // The step uses what only the run will give, such as captured output, so its other values have to do.
            var passed = (step.Call?.Variables ?? []).SelectMany(variable => variable.Source.Templates);
            foreach (var part in passed.Prepend(template))
                AppendValues(text, part, _run.Scope);
        }
        foreach (var part in new[] { step.If, (step.Shell ?? _run.Task.Shell).Startup })
        {
            if (part is { IsLiteral: false })
                AppendValues(text, part, _forConditions.Value);
        }
        return text.ToString();
    }

    private void AppendValues(StringBuilder text, TemplateText template, Scope scope)
    {
        // Of the environment only the names in use count, or every new terminal would be a change.
        var members = ExplainEnvironment(template);
        foreach (var name in TemplateNames.UsedBy(template, scope))
        {
            var isNarrowed = name == "environ" && members is not null;
            var data = isNarrowed ? new ValueList(members!.Select(_run.Environment.Find)) : scope.Find(name)?.Data;
            text.Append('\0').Append(LogicFunctions.Identity(data));
            Explain(name, data);
        }
    }

    private List<string>? ExplainEnvironment(TemplateText template)
    {
        var members = TemplateNames.MembersOf("environ", template);
        foreach (var name in members ?? [])
            Inputs.Add(new(InputKind.Env, name, _run.Environment.Find(name) ?? "\0") { OnlyExplains = true });
        return members;
    }

    private void Explain(string name, object? data)
    {
        if (_variables.Add(name))
            Inputs.Add(new(InputKind.Variable, name, LogicFunctions.Identity(data)) { OnlyExplains = true });
    }

    /// <summary>Notes the variables that a cmd takes from its scope.</summary>
    private sealed class WatchedScope(Scope scope, Recipe recipe, string? loopName) : ITemplateScope
    {
        public IEnumerable<string> Names => scope.Names;

        public Value? Find(string name)
        {
            var value = scope.Find(name);
            recipe._hasMetSecret |= value?.Marks.HasFlag(Marks.Secret) == true;
            if (loopName is null || (name != loopName && name != "KEY"))
                recipe.Explain(name, value?.Data);
            return value;
        }
    }
}
