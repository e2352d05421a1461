using System.Text;
using Snab.Core.Notation;
using Snab.Core.Platform;
using Snab.Core.Running.Preparing;
using Snab.Core.Templates;
using Snab.Core.Templates.Functions;

namespace Snab.Core.Running.Skipping;

/// <summary>A task's cmds as snab 1.0 hashed them, for <see cref="ReleasedState"/>. Frozen.</summary>
internal sealed class ReleasedRecipe
{
    private readonly TaskRun _run;
    private readonly HashSet<string> _called = [];

    public ReleasedRecipe(TaskRun run, bool isForKey)
    {
        _run = run;
        var setup = new TaskSetup(
            run.Session.ForLookingAhead(),
            run.Request,
            run.Variables.Stop,
            runsCommands: isForKey
        );
        var forConditions = isForKey ? setup.Prepare().Scope : setup.SoFar.Scope;
        foreach (var (name, text) in run.Environment.Changes.OrderBy(change => change.Key, StringComparer.Ordinal))
            Commands.Append(name).Append('=').Append(text).Append('\0');
        Commands.AppendJoin('\0', run.Request.Values.Positionals.Words).Append(run.Task.Shell.Startup?.Text);
        foreach (var step in run.Task.Steps)
        {
            AddCommand(step, step.Script ?? step.Call!.Name);
            AddSettings(step, run.Task);
            AddValues(step.If, forConditions);
            AddValues((step.Shell ?? run.Task.Shell).Startup, forConditions);
        }
    }

    public StringBuilder Commands { get; } = new();

    public StringBuilder Details { get; } = new();

    private void AddCommand(Step step, TemplateText template)
    {
        var passed = step.Call?.Variables ?? [];
        Commands.Append('\0').Append((step.Shell ?? _run.Task.Shell).Program).Append(step.If?.Text);
        try
        {
            foreach (var scope in Loops.Rounds(step, _run))
            {
                var words = Template
                    .Render(template, scope)
                    .Pieces.SelectMany(piece => (piece as TextPiece)?.Words ?? [piece.Text]);
                Commands.Append('\0').AppendJoin('\0', words);
                foreach (var one in passed)
                    Commands
                        .Append('\0')
                        .Append(one.Name)
                        .Append(LogicFunctions.Identity(_run.Evaluator.Evaluate(one, scope).Data));
            }
        }
        catch (SnabException e) when (e.Kind == FailureKind.InvalidTemplate)
        {
            Commands.Append(template.Text);
            foreach (var part in passed.SelectMany(variable => variable.Source.Templates).Prepend(template))
                AddValues(part, _run.Scope);
        }
    }

    private void AddValues(TemplateText? template, Scope scope)
    {
        Details.Append('\0').Append(template?.Text);
        foreach (var name in template is null ? [] : TemplateNames.UsedBy(template, scope))
        {
            var members = template!
                .Text.Split("environ")
                .Skip(1)
                .SelectMany(after => ShellNames.NamesIn(after).Take(1));
            var data =
                name == "environ" ? new ValueList(members.Select(_run.Environment.Find)) : scope.Find(name)?.Data;
            Details.Append('\0').Append(LogicFunctions.Identity(data));
        }
    }

    private void AddSettings(Step step, TaskDefinition task)
    {
        var shell = step.Shell ?? task.Shell;
        Details.Append('\0').AppendJoin(' ', [.. shell.Set, .. shell.Shopt, step.Capture, shell.Startup?.Text]);
        Details.AppendJoin(' ', step.IsDeferred, step.IgnoreError, ThisSystem.IsAmong(step.Platforms));
        Details.Append(step.ScriptFile is { } script ? $"{ReleasedState.HashOf(script)}" : "");
        var called = step.Call is { Name.IsLiteral: true } call
            ? _run.Session.Bundle.Tasks.Find(call.Name.Text, call, task)?.Task
            : null;
        foreach (var inner in called is not null && _called.Add(called.Name) ? called.AllSteps : [])
        {
            Details.Append('\0').AppendJoin('\0', inner.Script?.Text, inner.Call?.Name.Text, inner.If?.Text);
            AddSettings(inner, called!);
        }
    }
}
