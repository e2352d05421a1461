using Scriban.Parsing;
using Scriban.Syntax;

namespace Snab.Core.Templates;

/// <summary>Parses Scriban's own syntax, and lists the names that a template needs.</summary>
internal static class ScribanSyntax
{
    public static ScriptNode Parse(TemplateText text)
    {
        var template = Scriban.Template.Parse(
            text.Text,
            parserOptions: new ParserOptions { ExpressionDepthLimit = 200 }
        );
        if (template.HasErrors && LoneKeyword(text.Text) is var (keyword, offset))
            throw new SnabException(
                FailureKind.InvalidTemplate,
                $"'{keyword}' is a keyword of Scriban's",
                text.Span.Narrow(text.Text, offset, keyword.Length),
                $"for a flag or a variable of that name, write {{{{ .{keyword} }}}}"
            );
        if (template.Messages.FirstOrDefault(message => message.Type == ParserMessageType.Error) is { } error)
            throw Invalid(text, error.Span.Start.Offset, error.Message.TrimEnd('.'));
        // Scriban takes the end of the text for a closing }}.
        var open = text.Text.LastIndexOf("{{", StringComparison.Ordinal);
        if (
            template.Page?.Body?.Statements is [.., not (ScriptRawStatement or ScriptEscapeStatement)]
            && !text.Text.AsSpan(open).Contains("}}", StringComparison.Ordinal)
        )
            throw Invalid(text, open, "this {{ has no closing }}");
        return template.Page ?? throw Invalid(text, 0, "it is empty");
    }

    public static IEnumerable<NameUse> NamesIn(ScriptNode tree, TemplateText text)
    {
        var nodes = Descendants(tree);
        // These bring in names that are known only when the template runs.
        if (nodes.Exists(node => node is ScriptWithStatement or ScriptImportStatement))
            return [];
        var variables = nodes.OfType<ScriptVariableGlobal>().ToList();
        var own = variables.Where(IsDeclaration).Select(variable => variable.Name).ToHashSet();
        return variables
            .Where(v => !own.Contains(v.Name) && !IsLabel(v) && !ScribanBuiltins.Provides(v))
            .Select(v => new NameUse(v.Name, text.Span.Narrow(text.Text, v.Span.Start.Offset, v.Span.Length))
            {
                Member = MemberOf(v),
            });
    }

    public static bool UsesWholeScope(ScriptNode tree) =>
        Descendants(tree).Exists(node => node is ScriptWithStatement or ScriptImportStatement or ScriptThisExpression);

    private static string? MemberOf(ScriptVariable variable) =>
        variable.Parent switch
        {
            ScriptMemberExpression member => member.Member?.Name,
            ScriptIndexerExpression { Index: ScriptLiteral { Value: string key } } => key,
            _ => null,
        };

    // These cannot stand alone as statements, and they make likely names for flags.
    private static (string Keyword, int Offset)? LoneKeyword(string text)
    {
        foreach (var keyword in "when with case import capture wrap func readonly for while".Split(' '))
        {
            if (text.IndexOf($"{{{{ {keyword} }}}}", StringComparison.Ordinal) is >= 0 and var at)
                return (keyword, at + 3);
        }
        return null;
    }

    public static List<ScriptNode> Descendants(ScriptNode root)
    {
        List<ScriptNode> nodes = [root];
        for (var i = 0; i < nodes.Count; i++)
            nodes.AddRange(nodes[i].Children.Where(child => child is not null));
        return nodes;
    }

    public static bool IsDeclaration(ScriptVariable variable) =>
        variable.Parent switch
        {
            ScriptAssignExpression assign => ReferenceEquals(assign.Target, variable),
            ScriptForStatement loop => ReferenceEquals(loop.Variable, variable),
            ScriptParameter or ScriptFunction or ScriptCaptureStatement => true,
            _ => false,
        };

    private static bool IsLabel(ScriptVariable variable) =>
        variable.Name is "for" or "while" or "tablerow"
        || variable.Parent switch
        {
            ScriptMemberExpression member => ReferenceEquals(member.Member, variable),
            ScriptObjectMember member => ReferenceEquals(member.Name, variable),
            ScriptNamedArgument argument => ReferenceEquals(argument.Name, variable),
            _ => false,
        };

    private static SnabException Invalid(TemplateText text, int offset, string reason) =>
        new(
            FailureKind.InvalidTemplate,
            $"the template does not parse: {reason}",
            text.Span.Narrow(text.Text, Math.Min(offset, text.Text.Length - 1), 1),
            "mend it, or set 'template: false' if the {{ }} is meant for another program"
        );
}
