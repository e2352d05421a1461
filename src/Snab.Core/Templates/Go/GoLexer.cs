namespace Snab.Core.Templates.Go;

internal enum GoTokenKind
{
    Text,
    Open,
    Close,
    Identifier,
    Field,
    Variable,
    Dot,
    Constant,
    Declare,
    Assign,
    Pipe,
    Comma,
    LeftParen,
    RightParen,
    End,
}

/// <param name="IsAttached">No space stands between this token and the one before.</param>
internal sealed record GoToken(
    GoTokenKind Kind,
    string Text,
    int Start,
    bool IsAttached = false,
    object? Constant = null
);

/// <summary>Splits Go's <c>text/template</c> syntax into tokens.</summary>
internal sealed class GoLexer
{
    private const string Blanks = " \t\r\n";

    private readonly TemplateText _template;
    private readonly string _text;
    private readonly List<GoToken> _tokens = [];
    private int _at;

    private GoLexer(TemplateText template) => (_template, _text) = (template, template.Text);

    private ReadOnlySpan<char> Rest => _text.AsSpan(_at);

    public static List<GoToken> Tokenize(TemplateText template)
    {
        var lexer = new GoLexer(template);
        while (lexer.ReadText())
            lexer.ReadAction();
        lexer._tokens.Add(new GoToken(GoTokenKind.End, "the end", Math.Max(0, template.Text.Length - 1)));
        return lexer._tokens;
    }

    public static SnabException Error(
        TemplateText template,
        int start,
        int length,
        string message,
        string? hint = null
    ) => new(FailureKind.InvalidTemplate, message, template.Span.Narrow(template.Text, start, length), hint);

    private bool ReadText()
    {
        var open = _text.IndexOf("{{", _at, StringComparison.Ordinal);
        var text = open < 0 ? Rest : _text.AsSpan(_at, open - _at);
        if (open >= 0 && HasTrimMarker(open + 2))
            text = text.TrimEnd(Blanks);
        if (!text.IsEmpty)
            _tokens.Add(new GoToken(GoTokenKind.Text, text.ToString(), _at));
        _at = open;
        return open >= 0;
    }

    private bool HasTrimMarker(int at) => _text.AsSpan(at) is ['-', ' ' or '\t' or '\r' or '\n', ..];

    private void ReadAction()
    {
        var open = _at;
        _at += HasTrimMarker(_at + 2) ? 4 : 2;
        if (Rest.StartsWith("/*"))
        {
            var end = _text.IndexOf("*/", _at + 2, StringComparison.Ordinal);
            _at = end < 0 ? _text.Length : end + 2;
            if (!TryClose())
                throw Error(_template, open, 4, "a template comment must end with */}}");
            return;
        }
        _tokens.Add(new GoToken(GoTokenKind.Open, "{{", open));
        var isAttached = false;
        while (!TryClose())
        {
            if (Rest.IsEmpty)
                throw Error(_template, open, 2, "this {{ has no closing }}", "to print {{ itself, write {{\"{{\"}}");
            var isBlank = Blanks.Contains(Rest[0]);
            if (isBlank)
                _at++;
            else
                _tokens.Add(ReadToken() with { IsAttached = isAttached });
            isAttached = !isBlank;
        }
        _tokens.Add(new GoToken(GoTokenKind.Close, "}}", open));
    }

    private bool TryClose()
    {
        if (Rest is [' ' or '\t' or '\r' or '\n', '-', '}', '}', ..])
            _at = _text.Length - Rest[4..].TrimStart(Blanks).Length;
        else if (Rest.StartsWith("}}"))
            _at += 2;
        else
            return false;
        return true;
    }

    private GoToken ReadToken() =>
        Rest switch
        {
            [':', '=', ..] => Take(GoTokenKind.Declare, 2),
            ['=', ..] => Take(GoTokenKind.Assign, 1),
            ['|', ..] => Take(GoTokenKind.Pipe, 1),
            [',', ..] => Take(GoTokenKind.Comma, 1),
            ['(', ..] => Take(GoTokenKind.LeftParen, 1),
            [')', ..] => Take(GoTokenKind.RightParen, 1),
            ['"' or '`' or '\'', ..] => ReadQuoted(),
            ['$', ..] => Take(GoTokenKind.Variable, WordLength(1, hyphens: false)),
            ['.', >= '0' and <= '9', ..] or ['+' or '-' or (>= '0' and <= '9'), ..] => ReadNumber(),
            ['.', var first, ..] when IsWordCharacter(first) => Take(GoTokenKind.Field, WordLength(1, hyphens: true)),
            ['.', ..] => Take(GoTokenKind.Dot, 1),
            [var first, ..] when IsWordCharacter(first) => Take(GoTokenKind.Identifier, WordLength(0, hyphens: false)),
            _ => throw Error(_template, _at, 1, $"unexpected '{Rest[0]}' in a template"),
        };

    private GoToken Take(GoTokenKind kind, int length)
    {
        var token = new GoToken(kind, _text.Substring(_at, length), _at);
        _at += length;
        return token;
    }

    private static bool IsWordCharacter(char c) => c == '_' || char.IsLetterOrDigit(c);

    // Go refuses a hyphen in a field's name, but flags have them.
    private int WordLength(int length, bool hyphens)
    {
        while (
            Rest[length..] is [var next, .. var after]
            && (IsWordCharacter(next) || (hyphens && next == '-' && after is [var then, ..] && IsWordCharacter(then)))
        )
            length++;
        return length;
    }

    private GoToken ReadNumber()
    {
        var length = 1;
        while (
            Rest[length..] is [var next, ..]
            && (
                IsWordCharacter(next)
                || next == '.'
                || (next is '+' or '-' && Rest[length - 1] is 'e' or 'E' or 'p' or 'P')
            )
        )
            length++;
        var token = Take(GoTokenKind.Constant, length);
        return token with
        {
            Constant = GoLiterals.Number(token.Text)
                ?? throw Error(_template, token.Start, length, $"'{token.Text}' is not a number"),
        };
    }

    private GoToken ReadQuoted()
    {
        var (quote, length) = (Rest[0], 1);
        while (length < Rest.Length && Rest[length] != quote && (quote == '`' || Rest[length] != '\n'))
            length += Rest[length] == '\\' && quote != '`' ? 2 : 1;
        if (length >= Rest.Length || Rest[length] != quote)
            throw Error(_template, _at, 1, $"this {quote} in a template is never closed");
        var token = Take(GoTokenKind.Constant, length + 1);
        return token with
        {
            Constant = GoLiterals.Quoted(token.Text)
                ?? throw Error(
                    _template,
                    token.Start,
                    token.Text.Length,
                    $"{token.Text} is not a valid Go constant",
                    "text goes in double quotes, with a backslash written twice, or in backticks"
                ),
        };
    }
}
