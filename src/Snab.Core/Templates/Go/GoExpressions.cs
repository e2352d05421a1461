using Scriban;
using Scriban.Syntax;
using Snab.Core.Templates.Functions;

namespace Snab.Core.Templates.Go;

/// <summary>A node of Scriban's tree for something that Go does in its own way.</summary>
internal abstract class GoExpression : ScriptExpression
{
    public sealed override object? Evaluate(TemplateContext context) => Evaluate((GoContext)context);

    public sealed override void PrintTo(ScriptPrinter printer) => printer.Write(GetType().Name);

    protected abstract object? Evaluate(GoContext context);
}

/// <summary>The dot, or a <c>$variable</c>.</summary>
internal sealed class GoSlot(int index) : GoExpression
{
    public int Index => index;

    protected override object? Evaluate(GoContext context)
    {
        context.Marks |= context.Slots[index].Marks | context.StoredMarks;
        return context.Slots[index].Data;
    }
}

internal sealed class GoAssignment(int slot, ScriptExpression value) : GoExpression
{
    protected override object? Evaluate(GoContext context) => (context.Slots[slot] = context.Measure(value)).Data;
}

internal sealed class GoTemplateCall(string name, ScriptExpression? argument) : GoExpression
{
    protected override object? Evaluate(GoContext context)
    {
        context.CallTemplate(name, context.Measure(argument));
        return null;
    }
}

internal abstract class GoInvocation : GoExpression
{
    /// <summary>A piped value is the last.</summary>
    public IReadOnlyList<ScriptExpression> Arguments { get; set; } = [];

    protected object?[] EvaluateArguments(GoContext context) =>
        [.. Arguments.Select(argument => context.Materialize(context.Evaluate(argument)))];
}

/// <summary>A name of the scope, a key of a map, or a method of a time.</summary>
internal sealed class GoField(ScriptExpression target, string name) : GoInvocation
{
    private string Name => name;

    protected override object? Evaluate(GoContext context)
    {
        var owner = context.Evaluate(target);
        var value = Read(owner, context);
        context.HasReadNil =
            value is null
            && ((owner as ITemplateScope)?.Find(name) is not null || owner is ValueMap map && map.ContainsKey(name));
        return value;
    }

    private object? Read(object? owner, GoContext context) =>
        owner switch
        {
            GoTime time => time.Call(name, new Arguments(EvaluateArguments(context))),
            TimeSpan duration => GoTime.Call(duration, name),
            _ when Arguments.Count > 0 => throw new TemplateException(
                $".{name} is not a function, so it takes no arguments"
            ),
            ITemplateScope => context.Lookup(name, this),
            ValueMap map when map.TryGetValue(name, out var value) => value,
            ValueMap map when context.IsStrict && target is not GoField { Name: "environ" } => throw new SnabException(
                FailureKind.InvalidTemplate,
                $"unknown member '{name}' in a template",
                context.Locate(Span),
                Suggestion.DidYouMean(name, map.Keys) ?? "for a key that may be missing, use index"
            ),
            null when target is GoField outer && context is { HasReadNil: true, HasGosTypes: true } =>
                throw new TemplateException($"cannot read the field {name}, because {outer.Name} is null"),
            ValueMap or null => null,
            var other => throw new TemplateException($"cannot read the field {name} of a {GoFormat.TypeName(other)}"),
        };
}

internal sealed class GoFunctionCall(string name, Function function) : GoInvocation
{
    protected override object? Evaluate(GoContext context)
    {
        // Only the one name is looked up, so that no other variable's command runs.
        if (
            name == "index"
            && Arguments is [GoSlot slot, var key, ..]
            && context.Slots[slot.Index].Data is ITemplateScope
        )
        {
            var value = context.Lookup(GoFormat.Value(context.Evaluate(key)), this);
            return function.Call(name, [value, .. Arguments.Skip(2).Select(context.Evaluate)], context);
        }
        var values = EvaluateArguments(context);
        // A flag that was not given compares like empty text, or like zero.
        if (context.IsStrict && name is "eq" or "ne" or "lt" or "le" or "gt" or "ge")
            values = Array.ConvertAll(values, value =>
                value ?? Truth.ZeroLike(Array.Find(values, other => other is not null))
            );
        var result = function.Call(name, values, context);
        if (name == "set")
        {
            context.StoredMarks |= context.Marks;
            MapChanges.Note(result, context.Marks);
        }
        return result;
    }
}

/// <summary><c>and</c> and <c>or</c>, which give the first argument that decides and evaluate no further.</summary>
internal sealed class GoShortCircuit(bool stopsAt) : GoInvocation
{
    protected override object? Evaluate(GoContext context)
    {
        if (Arguments.Count == 0)
            throw new TemplateException($"{(stopsAt ? "or" : "and")} needs at least 1 argument");
        var outer = context.Marks;
        Value last = default;
        foreach (var argument in Arguments)
        {
            if (Truth.Of((last = context.Measure(argument)).Data) == stopsAt)
                break;
        }
        context.Marks = outer | last.Marks;
        return last.Data;
    }
}
