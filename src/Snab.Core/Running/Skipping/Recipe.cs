using System.Text;
using Snab.Core.Freshness;
using Snab.Core.Notation;
using Snab.Core.Platform;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Steps;
using Snab.Core.Templates;
using Snab.Core.Templates.Functions;

namespace Snab.Core.Running.Skipping;

/// <summary>A task's cmds as they would run, with the values and environment that they would get.</summary>
internal sealed class Recipe
{
    private readonly TaskRun _run;
    private readonly RecipeFacts _facts;
    private readonly StringBuilder _commands = new();
    private readonly StringBuilder _details = new();
    private readonly HashSet<string> _called = [];
    private readonly bool _runsConditionValues;

    /// <param name="runsConditionValues">The output of an <c>sh</c> variable counts even if only an <c>if</c> uses it.</param>
    public Recipe(TaskRun run, bool runsConditionValues = false)
    {
        (_run, _facts, _runsConditionValues) = (run, new RecipeFacts(run), runsConditionValues);
        foreach (var (name, text) in run.Environment.Changes.OrderBy(change => change.Key, StringComparer.Ordinal))
            _commands.Append(name).Append('=').Append(text).Append('\0');
        _commands.AppendJoin('\0', run.Request.Values.Positionals.Words).Append(run.Task.Shell.Startup?.Text);
        foreach (var step in run.Task.Steps)
        {
            var start = _commands.Length;
            AddCommand(step);
            AddSettings(step, run.Task);
            AddValues(step.If, () => ForConditions);
            AddValues((step.Shell ?? run.Task.Shell).Startup, () => ForConditions);
            _facts.NoteRendering(_commands.ToString(start, _commands.Length - start));
        }
    }

    /// <summary>The first format of state holds a hash of exactly this text.</summary>
    public string Commands => _commands.ToString().Replace(_run.Session.Bundle.Folder, "");

    /// <summary>Whatever else decides what the cmds do.</summary>
    public string Details => _details.ToString().Replace(_run.Session.Bundle.Folder, "");

    /// <summary>Both, with the project's folder still in them.</summary>
    public string Whole => $"{_commands}\0{_details}";

    public List<Fact> Facts() => _facts.All();

    // A condition may ask about what the cmds before it did, so the run must not have its variables' output yet.
    private Scope ForConditions =>
        field ??= _runsConditionValues
            ? new TaskSetup(_run.Session.LookAhead(), _run.Request, _run.Variables.Stop).Prepare().Scope
            : new TaskSetup(_run.Session, _run.Request, default, runsCommands: false).SoFar.Scope;

    private void AddCommand(Step step)
    {
        var template = step.Script ?? step.Call!.Name;
        _commands.Append('\0').Append((step.Shell ?? _run.Task.Shell).Program).Append(step.If?.Text);
        try
        {
            foreach (var scope in Loops.Rounds(step, _run))
            {
                var pieces = Template.Render(template, _facts.Watching(scope, step)).Pieces;
                _commands
                    .Append('\0')
                    .AppendJoin('\0', pieces.SelectMany(piece => (piece as TextPiece)?.Words ?? [piece.Text]));
                foreach (var variable in step.Call?.Variables ?? [])
                    _commands
                        .Append('\0')
                        .Append(variable.Name)
                        .Append(LogicFunctions.Identity(_run.Evaluator.Evaluate(variable, scope).Data));
            }
        }
        catch (SnabException e) when (e.Kind == FailureKind.InvalidTemplate)
        {
            // It uses what only the run will give, such as captured output, so its text and its other values have to do.
            _commands.Append(template.Text);
            AddValues(template, () => _run.Scope);
            foreach (var passed in (step.Call?.Variables ?? []).SelectMany(variable => variable.Source.Templates))
                AddValues(passed, () => _run.Scope);
        }
    }

    private void AddValues(TemplateText? template, Func<Scope> scope)
    {
        _details.Append('\0').Append(template?.Text);
        if (template is null || template.IsLiteral)
            return;
        foreach (var (name, value) in UsedValues.Of(template, scope(), leftOut: []))
        {
            var data = name == "environ" ? EnvironmentUsedBy(template) : value?.Data;
            _details.Append('\0').Append(LogicFunctions.Identity(data));
            _facts.NoteValue(name, data);
        }
    }

    // Not all of it, or every new terminal would be a change.
    private ValueList EnvironmentUsedBy(TemplateText template) =>
        new(
            template
                .Text.Split("environ")
                .Skip(1)
                .SelectMany(after => ShellNames.NamesIn(after).Take(1))
                .Select(_run.Environment.Find)
        );

    private void AddSettings(Step step, TaskDefinition task)
    {
        var shell = step.Shell ?? task.Shell;
        _details.Append('\0').AppendJoin(' ', [.. shell.Set, .. shell.Shopt, step.Capture, shell.Startup?.Text]);
        _details.AppendJoin(' ', step.IsDeferred, step.IgnoreError, ThisSystem.IsAmong(step.Platforms));
        if (step.ScriptFile is { } script)
        {
            var content = $"{ContentHashes.HashContent(script)}";
            _details.Append(content);
            _facts.Note(new Fact(FactKind.Script, step.Script!.Text, content));
        }
        if (step.Call is not { Name.IsLiteral: true } call)
            return;
        // A called task counts as it is written, since rendering it could run its variables' commands.
        if (
            _run.Session.Bundle.Tasks.Find(call.Name.Text, call, task)?.Task is not { } called
            || !_called.Add(called.Name)
        )
            return;
        var start = _details.Length;
        foreach (var inner in called.AllSteps)
        {
            _details.Append('\0').AppendJoin('\0', inner.Script?.Text, inner.Call?.Name.Text, inner.If?.Text);
            AddSettings(inner, called);
        }
        _facts.Note(new Fact(FactKind.Call, called.Name, _details.ToString(start, _details.Length - start)));
    }
}
