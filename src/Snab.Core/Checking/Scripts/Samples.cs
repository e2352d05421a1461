using System.Text.RegularExpressions;
using Snab.Core.Notation;
using Snab.Core.Templates;
using Snab.Core.Templates.Go;

namespace Snab.Core.Checking.Scripts;

/// <summary>Values that stand in for a caller's, so that a task's scripts can be rendered while nothing runs.</summary>
/// <param name="Text">For each value that a caller is free to choose.</param>
/// <param name="IsFull">Every flag is given. Otherwise only what must be is, which takes a template's other branches.</param>
/// <param name="Choice">Which of its choices each flag has.</param>
internal sealed record Samples(string Text, bool IsFull, int Choice = 0)
{
    /// <summary>What a template makes of this text shows whether it has quoted, escaped or replaced a value.</summary>
    public const string Awkward = "a'b\"c $(d)";

    /// <summary>No place that takes any value refuses this one.</summary>
    public const string Easy = "1";

    /// <summary>The variables to which a call gives a caller's text.</summary>
    public IEnumerable<string> Passed { get; init; } = [];

    private static ValueEvaluator Evaluator => new((_, _, _) => new Value(Easy));

    public Scope ScopeOf(TaskDefinition task, Bundle bundle)
    {
        var parameters = bundle.ParametersOf(task);
        Scope WithParameters(Scope outer) =>
            parameters.Aggregate(outer, (scope, one) =>
                scope.With(one.TemplateName, new Value(DataOf(one), Marks.CallerText))
            );

        List<string> declared =
        [
            .. parameters.Select(one => one.TemplateName),
            .. task.AllVariables.Select(one => one.Name),
        ];
        var builtins = new BuiltinNames(bundle.Path, task.Origin, name => Builtin(name, task));
        var scope = WithParameters(new Scope(new AnyName(builtins, declared, new Value(IsFull ? Easy : null))));
        foreach (var required in task.Origin.Conventions.MixesVariablesAndEnvironment ? [] : task.Requires)
            scope = scope.With(required.Name, new Value(required.Allowed is null ? Text : Easy, Marks.CallerText));
        scope = WithParameters(Evaluator.Declare(scope, task.Origin.Variables.SelectMany(layer => layer)));
        foreach (var name in Passed.Except(parameters.Select(one => one.TemplateName)))
            scope = scope.With(name, new Value(Text, Marks.CallerText));
        scope = Evaluator.Declare(scope, task.Groups.Append(task).SelectMany(owner => owner.Variables));
        if (task.Groups.Append(task).LastOrDefault(owner => owner.Question is not null)?.Question is { } question)
        {
            var isTyped = question.Kind is QuestionKind.Input or QuestionKind.Password or QuestionKind.Multiline;
            scope = scope.With("ANSWER", new Value(isTyped ? Text : Easy, Marks.CallerText));
        }
        foreach (var name in task.StepsWithHooks.Select(step => step.Capture).OfType<string>())
            scope = scope.With(name, new Value(MemberChecks.Captured(Easy), Marks.CallerText));
        var exported = parameters.SelectMany(
            one => new[] { one.ExportedName, one.Env }.OfType<string>(),
            (one, name) => new Variable(name, new ConstantSource(DataOf(one)), default)
        );
        return Evaluator.Declare(
            scope,
            exported
                .Concat(task.Origin.Env)
                .Concat(task.Env)
                .Select(entry => entry with { Name = InEnvironment(entry.Name) })
        );
    }

    /// <summary>The name under which the scope has a variable of the cmds' environment. No template can write it.</summary>
    public static string InEnvironment(string name) => "$" + name;

    /// <summary>The variables of a task's calls that hold a caller's text, each with the name of the task that gets it.</summary>
    public static IEnumerable<(string Task, string Name)> PassedOnBy(TaskDefinition task, Bundle bundle)
    {
        Scope? scope = null;
        foreach (var edge in bundle.Edges.Of(task))
        {
            foreach (var variable in edge.Call.Variables)
            {
                scope ??= new Samples(Awkward, IsFull: true).ScopeOf(task, bundle);
                var data = Unless.Faulty(() => Evaluator.Evaluate(variable, InLoop(scope, edge.Step.For)).Data);
                if (GoFormat.Plain(data).Contains(Awkward) && bundle.Edges.TargetOf(edge) is { } callee)
                    yield return (callee.Task.Name, variable.Name);
            }
        }
    }

    /// <summary>The scope in the first round of a loop.</summary>
    public static Scope InLoop(Scope scope, Loop? loop)
    {
        var items = loop switch
        {
            ListLoop list => Evaluator.Evaluate(list.Items, scope),
            VariableLoop over => scope.Find(over.Name.Text) ?? default,
            _ => default,
        };
        var item =
            items.Data is ValueList { Count: > 0 } all ? all[0]
            : items.Data is Awkward ? Awkward
            : Easy;
        return loop is null ? scope : scope.With(loop.As, items with { Data = item });
    }

    private object? DataOf(Parameter parameter)
    {
        if (parameter.Type == ParameterType.Bool)
            return IsFull;
        if (!IsFull && !parameter.IsRequired && !parameter.HasDefault)
            return parameter.IsMultiple ? new ValueList()
                : parameter.Type == ParameterType.Count ? 0L
                : null;
        var limited =
            parameter.Pattern is { } pattern && !KeepsPlain(pattern) ? parameter with { Pattern = null } : parameter;
        var isFree = parameter.ChoicesScript is null && ParameterTypes.Objection(limited, Text) is null;
        var word = parameter switch
        {
            { Choices: [_, ..] choices } => choices[Choice % choices.Count],
            { Type: ParameterType.Duration } => "1s",
            { Type: >= ParameterType.Path } => "/" + (isFree ? Text : Easy),
            _ => isFree ? Text : Easy,
        };
        var data = ParameterTypes.Convert(parameter.Type, word);
        return parameter.IsMultiple ? new ValueList([data]) : data;
    }

    // A pattern such as ^https:// refuses the sample, and still lets any text through.
    private static bool KeepsPlain(string pattern) =>
        Regex.IsMatch(pattern, @"\A(\(\?\w+\))?(\^|\\A)(?>\[[^^\]][^\]]*\]|\\[^SWD]|[^.\\\[])*(?<=\$|\\z)\z");

    // What is found must not depend on where the project lies, or on who checks it.
    private Value? Builtin(string name, TaskDefinition task) =>
        name switch
        {
            "CLI_ARGS" when task.Origin.Conventions.MixesVariablesAndEnvironment => new Value(Easy),
            "args" or "CLI_ARGS" => new Value(
                new ValueList(task.Args.Count == 0 ? [Text] : task.Args.SelectMany(arg => GoFormat.Words(DataOf(arg)))),
                Marks.CallerText
            ),
            "environ" => new Value(new ValueMap()),
            "MATCH" when !task.IsInternal && !task.Origin.Conventions.MixesVariablesAndEnvironment => new Value(
                new ValueList(Enumerable.Repeat(Text, task.Name.Count('*'))),
                Marks.CallerText
            ),
            [.., 'D', 'I' or 'i', 'R' or 'r'] or "ROOT_TASKFILE" or "TASKFILE" or "TASK_EXE" => new Value("/path"),
            _ => null,
        };

    /// <summary>Has a value for the names that only a call or the environment gives.</summary>
    private sealed class AnyName(ITemplateScope builtins, List<string> declared, Value value) : ITemplateScope
    {
        public IEnumerable<string> Names => builtins.Names;

        public Value? Find(string name) =>
            builtins.Find(name) ?? (TemplateNames.Resolve(name, declared) is null ? value : null);
    }
}
