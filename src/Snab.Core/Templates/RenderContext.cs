using Scriban;
using Scriban.Runtime;
using Scriban.Syntax;
using Snab.Core.Templates.Go;

namespace Snab.Core.Templates;

/// <summary>What <c>raw</c> returns. Any further work on it gives ordinary text again.</summary>
internal sealed record RawCode(string Code)
{
    public override string ToString() => Code;
}

/// <summary>One rendering. It keeps the author's text apart from printed values, and holds the limits.</summary>
internal abstract class RenderContext : TemplateContext, IScriptOutput
{
    public const int MaxSteps = 2_000_000;
    public const int MaxItems = 1_000_000;
    public const int MaxLength = 8 * 1024 * 1024;

    private readonly TemplateText _text;
    private readonly List<Piece> _pieces = [];
    private List<string>? _codeValues;
    private Marks _printedMarks;
    private int _steps;
    private long _length;

    protected RenderContext(TemplateText text, ITemplateScope scope)
        : base(new ScriptObject())
    {
        (_text, Scope) = (text, scope);
        AutoIndent = false;
        LoopLimit = MaxItems;
        LimitToString = MaxLength;
        OnStringLimit = ScriptLimitBehavior.Throw;
        NewLine = "\n";
        PushOutput(this);
    }

    public ITemplateScope Scope { get; }

    public bool IsStrict => _text.Rules == TemplateRules.Strict;

    /// <summary>A Taskfile's values are held to Go's types. A flag is not, since it may be unset or a list.</summary>
    public bool HasGosTypes => !IsStrict && !Marks.HasFlag(Marks.CallerText);

    /// <summary>The marks of what the current action has read.</summary>
    public Marks Marks { get; set; }

    public Rendered Rendered => new(_pieces, _printedMarks) { Span = _text.Span };

    public Value LastPrinted { get; private set; }

    public SourceSpan Locate(Scriban.Parsing.SourceSpan span) =>
        _text.Span.Narrow(_text.Text, span.Start.Offset, span.Length);

    public Value? Find(string name)
    {
        var value = Scope.Find(name);
        if (value is null && IsStrict && this is GoContext && TemplateNames.Resolve(name, Scope.Names) is { } declared)
            value = Scope.Find(declared);
        if (value is not { } found)
            return null;
        Marks |= (found.Marks & ~Marks.Code) | MapChanges.MarksIn(found.Data);
        if (found.Marks.HasFlag(Marks.Code) && found.Data is string code)
            (_codeValues ??= []).Add(code);
        return found;
    }

    public SnabException UnknownName(string name, ScriptNode node) =>
        new(FailureKind.InvalidTemplate, [TemplateNames.Unknown(new NameUse(name, Locate(node.Span)), Scope.Names)]);

    /// <summary>Counts work done inside a function, so that a loop over large values meets the limit too.</summary>
    public void Spend(int steps)
    {
        if ((_steps += steps) > MaxSteps)
            throw new TemplateException($"the template runs past the limit of {MaxSteps:N0} steps");
    }

    public override object? Evaluate(ScriptNode? scriptNode, bool aliasReturnedFunction)
    {
        Spend(1);
        // Inside Scriban's `capture`, output is an ordinary string.
        if (Output != this)
            return base.Evaluate(scriptNode, aliasReturnedFunction);
        switch (scriptNode)
        {
            case ScriptRawStatement raw:
                Add(new CodePiece(raw.Text.ToString()));
                return null;
            case ScriptExpressionStatement { Expression: { } expression } when Prints(expression):
                Marks = Marks.None;
                var printed = base.Evaluate(scriptNode, aliasReturnedFunction);
                Print(ToData(printed), expression);
                return null;
            default:
                return base.Evaluate(scriptNode, aliasReturnedFunction);
        }
    }

    protected abstract bool Prints(ScriptExpression expression);

    protected abstract object? ToData(object? value);

    private void Print(object? data, ScriptNode node)
    {
        LastPrinted = new Value(data is RawCode raw ? raw.Code : data, Marks);
        _printedMarks |= Marks;
        var isCode = data is RawCode || (!Marks.HasFlag(Marks.CallerText) && (!IsStrict || IsCodeValue(data)));
        Piece piece = isCode
            ? new CodePiece(data is null ? "" : GoFormat.Value(data))
            : new TextPiece(GoFormat.Words(data), Locate(node.Span)) { Data = data };
        Add(Marks.HasFlag(Marks.Secret) ? piece with { IsSecret = true } : piece);
    }

    // By identity, so that nothing made from other values can pass for the author's code.
    private bool IsCodeValue(object? data) => _codeValues?.Exists(code => ReferenceEquals(code, data)) == true;

    private void Add(Piece piece)
    {
        if ((_length += piece.Text.Length + 16) > MaxLength)
            throw new TemplateException("the template's output is larger than the limit of 8 MiB");
        _pieces.Add(piece);
    }

    // Whatever Scriban writes by another road is text too.
    void IScriptOutput.Write(string text, int offset, int count) =>
        Add(new TextPiece([text.Substring(offset, count)], _text.Span) { IsSecret = Marks.HasFlag(Marks.Secret) });

    ValueTask IScriptOutput.WriteAsync(string text, int offset, int count, CancellationToken cancellationToken)
    {
        ((IScriptOutput)this).Write(text, offset, count);
        return ValueTask.CompletedTask;
    }
}
