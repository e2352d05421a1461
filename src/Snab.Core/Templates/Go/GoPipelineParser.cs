using Scriban.Syntax;
using Snab.Core.Templates.Functions;

namespace Snab.Core.Templates.Go;

/// <summary>Turns Go's pipelines into Scriban expressions.</summary>
internal sealed class GoPipelineParser(GoTokens tokens, GoVariables variables)
{
    // The place in Names of each field that is taken from the scope.
    private readonly Dictionary<ScriptExpression, int> _uses = [];

    // How often the scope itself stands as an operand, with no name taken from it.
    private int _bareScopes;

    public List<NameUse> Names { get; } = [];

    public bool UsesWholeScope => _bareScopes > 0;

    public ScriptExpression Parse()
    {
        if (
            tokens.Peek().Kind != GoTokenKind.Variable
            || tokens.Peek(1).Kind is not (GoTokenKind.Declare or GoTokenKind.Assign)
        )
            return ParseCommands(null);
        var (name, declares) = (tokens.Next(), tokens.Next().Kind == GoTokenKind.Declare);
        var value = ParseCommands(null);
        return new GoAssignment(declares ? variables.Declare(name.Text) : SlotOf(name), value);
    }

    /// <summary>The slots of a range's <c>$index, $item :=</c>, and what it ranges over.</summary>
    public (int[] Slots, ScriptExpression Items) ParseRangeClause()
    {
        List<GoToken> names = [];
        while (
            names.Count < 2
            && tokens.Peek().Kind == GoTokenKind.Variable
            && tokens.Peek(1).Kind is GoTokenKind.Comma or GoTokenKind.Declare or GoTokenKind.Assign
        )
        {
            names.Add(tokens.Next());
            if (!tokens.Accept(GoTokenKind.Comma))
                break;
        }
        var assigns = names.Count > 0 && tokens.Accept(GoTokenKind.Assign);
        if (names.Count > 0 && !assigns)
            tokens.Expect(GoTokenKind.Declare);
        var items = ParseCommands(null);
        return ([.. names.Select(name => assigns ? SlotOf(name) : variables.Declare(name.Text))], items);
    }

    private ScriptExpression ParseCommands(ScriptExpression? piped)
    {
        var command = ParseCommand(piped);
        return tokens.Accept(GoTokenKind.Pipe) ? tokens.Nested(() => ParseCommands(command)) : command;
    }

    private ScriptExpression ParseCommand(ScriptExpression? piped)
    {
        var first = tokens.Peek();
        var head = ParseOperand();
        List<ScriptExpression> arguments = [];
        while (tokens.Peek().Kind is not (GoTokenKind.Pipe or GoTokenKind.Close or GoTokenKind.RightParen))
        {
            if (tokens.Peek().IsAttached)
                throw tokens.Unexpected(tokens.Peek());
            arguments.Add(ParseOperand());
        }
        if (piped is not null)
            arguments.Add(piped);
        if (arguments.Count == 0)
            return head;
        if (head is not GoInvocation { Arguments.Count: 0 } invocation)
            throw tokens.Error(first, $"{first.Text} is not a function, so it takes no arguments");
        invocation.Arguments = arguments;
        if (first.Text == "index" && arguments is [var map, ScriptLiteral { Value: string key }, ..])
            NoteIndex(map, key, first);
        return invocation;
    }

    private void NoteIndex(ScriptExpression map, string key, GoToken token)
    {
        if (map is GoSlot slot && variables.HoldsScope(slot.Index))
        {
            Names.Add(tokens.Use(key, token));
            _bareScopes--;
        }
        else if (_uses.TryGetValue(map, out var index))
            Names[index] = Names[index] with { Member = key };
    }

    private ScriptExpression ParseOperand()
    {
        var token = tokens.Peek().Kind == GoTokenKind.Field ? tokens.Peek() : tokens.Next();
        var operand = token.Kind switch
        {
            GoTokenKind.Field => ParseField(new GoSlot(variables.Dot)),
            GoTokenKind.Dot => GoTokens.At(token, new GoSlot(variables.Dot)),
            GoTokenKind.Variable => GoTokens.At(token, new GoSlot(SlotOf(token))),
            GoTokenKind.Constant => GoTokens.At(token, new ScriptLiteral { Value = token.Constant }),
            GoTokenKind.Identifier => GoTokens.At(token, ParseIdentifier(token)),
            GoTokenKind.LeftParen => ParseParenthesized(token),
            GoTokenKind.Close => throw tokens.Error(token, "a value is missing in this template action"),
            _ => throw tokens.Unexpected(token),
        };
        operand = ParseFields(operand);
        _bareScopes += operand is GoSlot slot && variables.HoldsScope(slot.Index) ? 1 : 0;
        return operand;
    }

    private ScriptExpression ParseFields(ScriptExpression operand) =>
        tokens.Peek() is { Kind: GoTokenKind.Field, IsAttached: true }
            ? tokens.Nested(() => ParseFields(ParseField(operand)))
            : operand;

    private GoField ParseField(ScriptExpression target)
    {
        var token = tokens.Next();
        var field = GoTokens.At(token, new GoField(target, token.Text[1..]));
        if (target is GoSlot slot && variables.HoldsScope(slot.Index))
        {
            _uses[field] = Names.Count;
            Names.Add(tokens.Use(token.Text[1..], token));
        }
        else
            NoteIndex(target, token.Text[1..], token);
        return field;
    }

    private ScriptNestedExpression ParseParenthesized(GoToken open)
    {
        var inner = tokens.Nested(Parse);
        if (!tokens.Accept(GoTokenKind.RightParen))
            throw tokens.Error(open, "this ( in a template is never closed");
        return GoTokens.At(open, new ScriptNestedExpression { Expression = inner });
    }

    private ScriptExpression ParseIdentifier(GoToken token) =>
        token.Text switch
        {
            "true" or "false" => new ScriptLiteral { Value = token.Text == "true" },
            "nil" => new ScriptLiteral(),
            "and" or "or" => new GoShortCircuit(stopsAt: token.Text == "or"),
            var name => new GoFunctionCall(
                name,
                FunctionLibrary.Find(name)
                    ?? throw tokens.Error(
                        token,
                        $"function \"{name}\" is not defined",
                        Suggestion.DidYouMean(name, FunctionLibrary.Names)
                            ?? $"in Go's syntax a variable is .{name}; for another program's {{{{ }}}}, set 'template: false', and read values from $SNAB_ARG_* and $SNAB_FLAG_*"
                    )
            ),
        };

    private int SlotOf(GoToken name) =>
        variables.Find(name.Text)
        ?? throw tokens.Error(name, $"the variable {name.Text} is not declared", $"declare it with {name.Text} := …");
}
