using System.Globalization;
using Scriban.Syntax;
using Snab.Core.Templates.Go;

namespace Snab.Core.Templates;

/// <summary>A name that a template takes from its scope.</summary>
/// <param name="IsLoose">It is in Go's syntax, where <see cref="TemplateNames.Resolve"/> applies.</param>
internal sealed record NameUse(string Name, SourceSpan Span, bool IsLoose = false)
{
    /// <summary>What is taken from the name, such as <c>HOME</c> in <c>environ.HOME</c>. Null when the whole value is used.</summary>
    public string? Member { get; init; }
}

/// <summary>A parsed template, in either syntax. Scriban evaluates both.</summary>
internal sealed class Template
{
    private static readonly Dictionary<TemplateText, Template> Parsed = new(ReferenceEqualityComparer.Instance);
    private const int MaxRemembered = 4096;

    private readonly TemplateText _text;
    private readonly ScriptNode _tree;
    private readonly GoTree? _go;

    private Template(TemplateText text)
    {
        _text = text;
        if (text.Rules == TemplateRules.Verbatim || GoSyntax.IsUsedBy(text.Text))
            _go = GoParser.Parse(text);
        _tree = _go?.Body ?? ScribanSyntax.Parse(text);
    }

    public static Rendered Render(TemplateText text, ITemplateScope scope) =>
        text.IsLiteral
            ? new Rendered([new CodePiece(text.Text)]) { Span = text.Span }
            : Parse(text).Run(scope).Rendered;

    /// <summary>The value of a template of one expression, with its type kept.</summary>
    public static Value Evaluate(TemplateText text, ITemplateScope scope) =>
        text.IsLiteral ? new Value(text.Text) : Parse(text).Run(scope).LastPrinted;

    /// <summary>The names that the template needs. Throws when it does not parse.</summary>
    public static IEnumerable<NameUse> NamesIn(TemplateText text) =>
        text.IsLiteral ? [] : Parse(text)._go?.Names ?? ScribanSyntax.NamesIn(Parse(text)._tree, text);

    /// <summary>Whether the template may use names that it does not spell out, as <c>range .</c> and <c>this[name]</c> do.</summary>
    public static bool UsesWholeScope(TemplateText text) =>
        !text.IsLiteral && (Parse(text)._go?.UsesWholeScope ?? ScribanSyntax.UsesWholeScope(Parse(text)._tree));

    private static Template Parse(TemplateText text)
    {
        lock (Parsed)
        {
            if (Parsed.TryGetValue(text, out var known))
                return known;
            if (Parsed.Count >= MaxRemembered)
                Parsed.Clear();
            return Parsed[text] = new Template(text);
        }
    }

    private RenderContext Run(ITemplateScope scope)
    {
        RenderContext context = _go is null ? new ScribanContext(_text, scope) : new GoContext(_text, scope, _go);
        try
        {
            context.Evaluate(_tree);
            return context;
        }
        catch (ScriptRuntimeException e)
        {
            for (Exception? cause = e; cause is not null; cause = cause.InnerException)
            {
                if (cause is SnabException or OperationCanceledException)
                    throw cause;
                if (cause is CultureNotFoundException)
                    throw new SnabException(
                        FailureKind.InvalidTemplate,
                        "dates and numbers are written only in English",
                        context.Locate(e.Span),
                        "leave the culture out"
                    );
            }
            var message = e
                .OriginalMessage.Trim()
                .TrimEnd('.')
                .Replace("Scriban.Runtime.ScriptArray", "[…]")
                .Replace("LoopLimit", "the limit of")
                .Replace("LimitToString", "the length limit of");
            throw new SnabException(FailureKind.InvalidTemplate, message, context.Locate(e.Span));
        }
    }
}
