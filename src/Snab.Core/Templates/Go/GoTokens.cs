using Scriban.Parsing;
using Scriban.Syntax;

namespace Snab.Core.Templates.Go;

/// <summary>The parser's place among the tokens.</summary>
internal sealed class GoTokens(TemplateText template)
{
    private const int MaxDepth = 200;

    private readonly List<GoToken> _tokens = GoLexer.Tokenize(template);
    private int _at;
    private int _depth;

    public GoToken Peek(int ahead = 0) => _tokens[Math.Min(_at + ahead, _tokens.Count - 1)];

    public GoToken Next() => _tokens[Math.Min(_at++, _tokens.Count - 1)];

    public bool Accept(GoTokenKind kind, string? text = null)
    {
        var matches = Peek().Kind == kind && (text is null || Peek().Text == text);
        _at += matches ? 1 : 0;
        return matches;
    }

    public void Expect(GoTokenKind kind)
    {
        if (!Accept(kind))
            throw Unexpected(Peek());
    }

    public T Nested<T>(Func<T> parse)
    {
        if (++_depth > MaxDepth)
            throw Error(Peek(), $"the template nests deeper than the limit of {MaxDepth}");
        var result = parse();
        _depth--;
        return result;
    }

    public SnabException Unexpected(GoToken token) => Error(token, $"unexpected {token.Text} in a template");

    public SnabException Error(GoToken token, string message, string? hint = null) =>
        GoLexer.Error(template, token.Start, token.Text.Length, message, hint);

    public NameUse Use(string name, GoToken token) =>
        new(name, template.Span.Narrow(template.Text, token.Start, token.Text.Length), IsLoose: true);

    public static T At<T>(GoToken token, T node)
        where T : ScriptNode
    {
        node.Span = new(
            "",
            new TextPosition(token.Start, 0, 0),
            new TextPosition(token.Start + token.Text.Length - 1, 0, 0)
        );
        return node;
    }
}
