using Scriban.Syntax;

namespace Snab.Core.Templates.Go;

/// <summary>A Go template as a Scriban tree. Its variables and dots live in numbered slots.</summary>
internal sealed record GoTree(
    ScriptBlockStatement Body,
    IReadOnlyDictionary<string, ScriptBlockStatement> Definitions,
    int SlotCount,
    IReadOnlyList<NameUse> Names,
    bool UsesWholeScope
);

/// <summary>Turns Go's text and control actions into Scriban's statements.</summary>
internal sealed class GoParser
{
    private readonly GoTokens _tokens;
    private readonly GoVariables _variables = new();
    private readonly GoPipelineParser _pipelines;
    private readonly Dictionary<string, ScriptBlockStatement> _definitions = [];
    private int _loops;

    private GoParser(TemplateText template)
    {
        _tokens = new GoTokens(template);
        _pipelines = new GoPipelineParser(_tokens, _variables);
    }

    public static GoTree Parse(TemplateText template)
    {
        var parser = new GoParser(template);
        var body = parser.ParseBlock();
        if (parser._tokens.Peek().Kind != GoTokenKind.End)
            throw parser._tokens.Unexpected(parser._tokens.Peek(1));
        return new GoTree(
            body,
            parser._definitions,
            parser._variables.SlotCount,
            parser._pipelines.Names,
            parser._pipelines.UsesWholeScope
        );
    }

    private bool AtKeyword(string keyword) =>
        _tokens.Peek().Kind == GoTokenKind.Open
        && _tokens.Peek(1) is { Kind: GoTokenKind.Identifier } word
        && word.Text == keyword;

    private ScriptBlockStatement ParseBlock()
    {
        var block = new ScriptBlockStatement();
        while (_tokens.Peek().Kind != GoTokenKind.End && !AtKeyword("end") && !AtKeyword("else"))
        {
            var token = _tokens.Next();
            block.Statements.Add(
                token.Kind == GoTokenKind.Text
                    ? new ScriptRawStatement { Text = new ScriptStringSlice(token.Text) }
                    : _tokens.Nested(ParseAction)
            );
        }
        return block;
    }

    private ScriptStatement ParseAction()
    {
        var word = _tokens.Peek();
        var isKeyword =
            word.Text is "if" or "with" or "range" or "break" or "continue" or "define" or "block" or "template";
        if (word.Kind != GoTokenKind.Identifier || !isKeyword)
            return Statement(Closed(_pipelines.Parse()));
        _tokens.Next();
        return word.Text switch
        {
            "if" or "with" => ParseBranch(word),
            "range" => ParseRange(word),
            "break" or "continue" when _loops == 0 => throw _tokens.Error(word, $"{word.Text} stands outside a range"),
            "break" => Closed(new ScriptBreakStatement()),
            "continue" => Closed(new ScriptContinueStatement()),
            _ => ParseNamedTemplate(word),
        };
    }

    private ScriptIfStatement ParseBranch(GoToken keyword)
    {
        var outer = _variables.Save();
        var condition = Closed(_pipelines.Parse());
        if (keyword.Text == "with")
            condition = new GoAssignment(_variables.MoveDot(), condition);
        var then = ParseBlock();
        _variables.RestoreDot(outer);
        var branch = new ScriptIfStatement
        {
            Condition = condition,
            Then = then,
            Else = ParseElseAndEnd(keyword),
        };
        _variables.Restore(outer);
        return branch;
    }

    private ScriptIfStatement ParseRange(GoToken keyword)
    {
        var outer = _variables.Save();
        var (names, items) = _pipelines.ParseRangeClause();
        _tokens.Expect(GoTokenKind.Close);
        var cursor = _variables.NewSlot();
        var next = new GoRangeNext(cursor, _variables.MoveDot(), names);
        _loops++;
        var loop = new ScriptWhileStatement { Condition = next, Body = ParseBlock() };
        _loops--;
        _variables.RestoreDot(outer);
        var range = new ScriptIfStatement
        {
            Condition = GoTokens.At(keyword, new GoRangeStart(cursor, items)),
            Then = Block(GoTokens.At(keyword, loop)),
            Else = ParseElseAndEnd(keyword),
        };
        _variables.Restore(outer);
        return range;
    }

    private ScriptElseStatement? ParseElseAndEnd(GoToken opener)
    {
        if (!AtKeyword("else"))
        {
            ParseEnd(opener);
            return null;
        }
        _tokens.Next();
        _tokens.Next();
        // `else if` and `else with` share the one `end`.
        if (_tokens.Peek() is { Kind: GoTokenKind.Identifier, Text: "if" or "with" })
            return new ScriptElseStatement { Body = Block(_tokens.Nested(() => ParseBranch(_tokens.Next()))) };
        _tokens.Expect(GoTokenKind.Close);
        var otherwise = new ScriptElseStatement { Body = ParseBlock() };
        ParseEnd(opener);
        return otherwise;
    }

    private void ParseEnd(GoToken opener)
    {
        if (!AtKeyword("end"))
            throw _tokens.Error(opener, $"this {opener.Text} has no {{{{end}}}}");
        _tokens.Next();
        Closed(_tokens.Next());
    }

    private ScriptStatement ParseNamedTemplate(GoToken keyword)
    {
        var nameToken = _tokens.Next();
        if (nameToken.Constant is not string name)
            throw _tokens.Error(nameToken, $"{keyword.Text} needs a name in quotes");
        var argument = keyword.Text == "define" || _tokens.Peek().Kind == GoTokenKind.Close ? null : _pipelines.Parse();
        _tokens.Expect(GoTokenKind.Close);
        if (keyword.Text != "template")
        {
            var (outer, loops) = (_variables.EnterDefinition(), _loops);
            _loops = 0;
            _definitions[name] = ParseBlock();
            ParseEnd(keyword);
            _variables.Restore(outer);
            _loops = loops;
        }
        return keyword.Text == "define"
            ? new ScriptBlockStatement()
            : Statement(GoTokens.At(nameToken, new GoTemplateCall(name, argument)));
    }

    private T Closed<T>(T parsed)
    {
        _tokens.Expect(GoTokenKind.Close);
        return parsed;
    }

    private static ScriptExpressionStatement Statement(ScriptExpression expression) =>
        new() { Expression = expression, Span = expression.Span };

    private static ScriptBlockStatement Block(ScriptStatement statement) => new() { Statements = { statement } };
}
