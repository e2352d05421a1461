namespace Snab.Core.Templates;

/// <summary>Works out variables.</summary>
/// <param name="runScript">Gives the output of a variable's <c>sh</c>. Without it, nothing runs and they are empty.</param>
/// <param name="noteSecret">Hears the value of each secret variable.</param>
internal sealed class ValueEvaluator(
    Func<Variable, Rendered, Scope, Value>? runScript,
    Action<Value>? noteSecret = null
)
{
    public static readonly ValueEvaluator WithoutRunning = new(null);

    /// <summary>A variable may fail only because an <c>sh</c> before it is empty, so here it is empty too.</summary>
    public static readonly ValueEvaluator ForListings = new(null) { WhenFaulty = _ => "" };

    /// <summary>In go-task's listings an <c>sh</c> variable is undefined, null is empty, and a faulty template stays as written.</summary>
    public static readonly ValueEvaluator ForGoTasksListings = new((_, _, _) => default)
    {
        WhenFaulty = source => (source as TextSource)?.Text.Text,
        WhenNull = "",
    };

    private Func<ValueSource, string?>? WhenFaulty { get; init; }

    private string? WhenNull { get; init; }

    /// <summary>Adds variables to a scope, each seeing those before it and worked out when first used.</summary>
    public Scope Declare(Scope scope, IEnumerable<Variable> variables)
    {
        foreach (var variable in variables)
        {
            var before = scope;
            scope = scope.With(variable.Name, () => Evaluate(variable, before));
        }
        return scope;
    }

    public Value Evaluate(Variable variable, Scope scope)
    {
        Value value;
        try
        {
            value = Evaluate(variable.Source, variable, scope);
        }
        catch (SnabException e) when (e.Kind == FailureKind.InvalidTemplate && WhenFaulty is not null)
        {
            value = new Value(WhenFaulty(variable.Source));
        }
        return Marked(variable.Source is ShellSource ? value : value with { Data = value.Data ?? WhenNull }, variable);
    }

    /// <summary>The value of an <c>sh</c> variable whose script is rendered already.</summary>
    public Value OutputOf(Variable variable, Rendered script, Scope scope) =>
        Marked(runScript?.Invoke(variable, script, scope) ?? new Value(""), variable);

    public Value Evaluate(ValueSource source, Scope scope) => Evaluate(new Variable("", source, default), scope);

    private Value Marked(Value value, Variable variable)
    {
        if (!variable.IsSecret)
            return value;
        var secret = value with { Marks = value.Marks | Marks.Secret };
        noteSecret?.Invoke(secret);
        return secret;
    }

    private Value Evaluate(ValueSource source, Variable owner, Scope scope)
    {
        var marks = Marks.None;
        object? Part(ValueSource part)
        {
            var value = Evaluate(part, owner, scope);
            marks |= value.Marks;
            return value.Data;
        }

        switch (source)
        {
            case TextSource { Text: var text }:
                return Template.Render(text, scope).Value;
            case ReferenceSource { Expression: var expression }:
                return Template.Evaluate(expression, scope);
            case ShellSource { Script: var script } when runScript is not null:
                return runScript(owner, Template.Render(script, scope), scope);
            case ShellSource:
                return new Value("");
            case ListSource { Items: var items }:
                return new Value(new ValueList(items.Select(Part)), marks);
            case MapSource { Entries: var entries }:
                return new Value(
                    new ValueMap(entries.Select(entry => KeyValuePair.Create(entry.Name, Part(entry.Source)))),
                    marks
                );
            default:
                var constant = (ConstantSource)source;
                return new Value(constant.Data, constant.Marks);
        }
    }
}
