using Snab.Core.Platform;
using Snab.Core.Running.Preparing;
using Snab.Core.Templates;

namespace Snab.Core.Running.Resolving;

/// <summary>Works out the <c>vars</c> of a call.</summary>
internal sealed class CallVariables(TaskRun caller, Scope scope, TaskMatch called)
{
    private readonly List<KeyValuePair<string, Value>> _values = [];

    /// <summary>The called task before it has variables of its own. go-task leaves the second round and any <c>sh</c> to it.</summary>
    private TaskRun Callee
    {
        get
        {
            var request = caller.Request with { Match = called, Variables = [], Caller = caller.Request };
            var bare = request.For(called.Task with { Variables = [], Groups = [] });
            var runsCommands = caller.Variables.RunsCommands && ThisSystem.IsAmong(called.Task.Platforms);
            return field ??= new TaskSetup(caller.Session, bare, caller.Variables.Stop, runsCommands).SoFar;
        }
    }

    private Scope WithEarlier =>
        _values.Aggregate(Callee.Scope, (outer, earlier) => outer.With(earlier.Key, earlier.Value));

    public List<KeyValuePair<string, Value>> Of(TaskCall call)
    {
        foreach (var variable in call.Variables)
        {
            var value = caller.Request.Conventions.MixesVariablesAndEnvironment
                ? InTwoRounds(variable)
                : Passed(variable);
            _values.Add(new(variable.Name, value));
        }
        return _values;
    }

    // A list or an unset value that a template only hands on stays what it is.
    private Value Passed(Variable variable)
    {
        if (variable is not { Source: TextSource source, IsSecret: false })
            return caller.Evaluator.Evaluate(variable, scope);
        var rendered = Template.Render(source.Text, scope);
        return rendered.Pieces switch
        {
            [TextPiece { Words: [] }] when source.Text.Rules == TemplateRules.Strict => new Value(null, rendered.Marks),
            [TextPiece { Data: ValueList, Words: not [] } list] => new Value(new ValueList(list.Words), rendered.Marks),
            _ => rendered.Value,
        };
    }

    // Only the second round, and the environment of a command, see the variables before this one.
    private Value InTwoRounds(Variable variable)
    {
        if (variable.Source is not ShellSource shell)
        {
            var value = Passed(variable);
            return value.Marks == Marks.None ? RenderedAgain(value.Data) : value;
        }
        var script = Template.Render(shell.Script, scope);
        if (script.Marks == Marks.None)
            script = SecondRound(script.Text) ?? script;
        var inRoot = variable with { Folder = caller.Session.Bundle.Folder };
        return Callee.Evaluator.OutputOf(inRoot, script, WithEarlier);
    }

    private Value RenderedAgain(object? whole)
    {
        var marks = Marks.None;
        object? Again(object? data)
        {
            if (data is ValueList list)
                return new ValueList(list.Select(Again));
            if (data is ValueMap map)
                return new ValueMap(map.Select(entry => KeyValuePair.Create(entry.Key, Again(entry.Value))));
            var rendered = data is string text ? SecondRound(text) : null;
            marks |= rendered?.Marks ?? Marks.None;
            return rendered?.Text ?? data;
        }
        return new Value(Again(whole), marks);
    }

    private static bool HoldsTemplate(string text) => text.Contains("{{", StringComparison.Ordinal);

    /// <summary>Null for text that stays as it is: text that is no template, or whose braces were typed on the command line.</summary>
    private Rendered? SecondRound(string text)
    {
        var options = caller.Session.Options;
        var typed = options.Variables.Select(one => one.Value).Concat(options.CliArguments);
        if (
            !HoldsTemplate(text)
            || typed.Any(word => HoldsTemplate(word) && text.Contains(word, StringComparison.Ordinal))
        )
            return null;
        return Unless.TemplateFails(() =>
            Template.Render(new TemplateText(text, default, TemplateRules.Verbatim), WithEarlier)
        );
    }
}
