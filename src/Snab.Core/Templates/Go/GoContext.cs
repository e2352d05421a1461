using Scriban.Syntax;

namespace Snab.Core.Templates.Go;

/// <summary>Renders a tree that came from Go's syntax.</summary>
internal sealed class GoContext : RenderContext
{
    private const int MaxCallDepth = 100;

    private readonly GoTree _tree;
    private int _callDepth;

    public GoContext(TemplateText text, ITemplateScope scope, GoTree tree)
        : base(text, scope)
    {
        _tree = tree;
        Slots = NewFrame(new Value(scope));
    }

    public Value[] Slots { get; private set; }

    /// <summary>Marks of values put into a map by <c>set</c>, which any later read may meet.</summary>
    public Marks StoredMarks { get; set; }

    /// <summary>The last field was there, and null. Go refuses a field of that, but not of a missing one.</summary>
    public bool HasReadNil { get; set; }

    public override bool ToBool(Scriban.Parsing.SourceSpan span, object? value) => Truth.Of(value);

    /// <summary>Evaluates an expression, and tells which marks it alone brought.</summary>
    public Value Measure(ScriptExpression? expression)
    {
        var outer = Marks;
        Marks = Marks.None;
        var value = new Value(expression is null ? null : Evaluate(expression), Marks);
        Marks |= outer;
        return value;
    }

    public object? Lookup(string name, ScriptNode node)
    {
        Marks |= StoredMarks;
        var value = Find(name);
        return value is null && IsStrict ? throw UnknownName(name, node) : value?.Data;
    }

    public void CallTemplate(string name, Value argument)
    {
        if (!_tree.Definitions.TryGetValue(name, out var body))
            throw new TemplateException($"no template is defined as \"{name}\"");
        if (++_callDepth > MaxCallDepth)
            throw new TemplateException($"templates call each other deeper than the limit of {MaxCallDepth}");
        System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
        var caller = Slots;
        Slots = NewFrame(argument);
        Evaluate(body);
        Slots = caller;
        _callDepth--;
    }

    /// <summary>The dot at the top is the scope, which becomes a map only when something needs all of it.</summary>
    public object? Materialize(object? data) =>
        data is ITemplateScope scope
            ? new ValueMap(scope.Names.Distinct().Select(name => KeyValuePair.Create(name, Find(name)?.Data)))
            : data;

    public override object? Evaluate(ScriptNode? scriptNode, bool aliasReturnedFunction)
    {
        var result = base.Evaluate(scriptNode, aliasReturnedFunction);
        // An action that only assigns leaves nothing for Scriban to write.
        return scriptNode is ScriptExpressionStatement ? null : result;
    }

    protected override bool Prints(ScriptExpression expression) => expression is not (GoAssignment or GoTemplateCall);

    protected override object? ToData(object? value) => Materialize(value);

    private Value[] NewFrame(Value root)
    {
        var frame = new Value[_tree.SlotCount];
        frame[GoVariables.RootSlot] = root;
        return frame;
    }
}
