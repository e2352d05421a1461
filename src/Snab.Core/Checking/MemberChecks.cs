using Scriban.Parsing;
using Scriban.Runtime;
using Scriban.Syntax;
using Snab.Core.Templates;
using Snab.Core.Templates.Go;

namespace Snab.Core.Checking;

/// <summary>Finds a member that a map of the file, a captured cmd or a group of functions does not have.</summary>
internal static class MemberChecks
{
    /// <summary>What <c>capture</c> gives, with the same data under every key.</summary>
    public static ValueMap Captured(object? data) =>
        new("stdout stderr exit_code success".Split(' ').Select(key => KeyValuePair.Create(key, data)));

    /// <summary>A map with the keys that are written, at any depth. Null where only a run can tell.</summary>
    public static object? KeysOf(ValueSource source) =>
        source is MapSource map
            ? new ValueMap(map.Entries.Select(entry => KeyValuePair.Create(entry.Name, KeysOf(entry.Source))))
            : null;

    /// <param name="scope">It has <see cref="KeysOf"/> as the value of each variable.</param>
    public static IEnumerable<Diagnostic> Of(TemplateText template, Scope scope) =>
        GoSyntax.IsUsedBy(template.Text) ? InGoSyntax(template, scope) : InScribans(template, scope);

    // Here a key may be missing on purpose, as before `| default`, so only a near miss counts.
    private static IEnumerable<Diagnostic> InGoSyntax(TemplateText template, Scope scope)
    {
        foreach (var use in Template.NamesIn(template))
        {
            var keys = scope.FindIfKnown(use.Name)?.Data as ValueMap ?? [];
            if (use.Member is { } key && !keys.ContainsKey(key) && Suggestion.DidYouMean(key, keys.Keys) is { } near)
                yield return Diagnostic.Warning($"unknown member '{key}' in a template", use.Span, near);
        }
    }

    private static IEnumerable<Diagnostic> InScribans(TemplateText template, Scope scope)
    {
        var nodes = ScribanSyntax.Descendants(ScribanSyntax.Parse(template));
        var own = nodes.OfType<ScriptVariable>().Where(ScribanSyntax.IsDeclaration).Select(one => one.Name).ToList();
        object? ValueOf(ScriptExpression? target) =>
            target switch
            {
                ScriptVariableGlobal variable when !own.Contains(variable.Name) => ScribanBuiltins.FindFunction(
                    variable
                ) ?? (scope.FindIfKnown(variable.Name) is { } found ? found.Data : ScribanBuiltins.FindValue(variable)),
                ScriptMemberExpression { Member.Name: var key } inner => (
                    ValueOf(inner.Target) as ValueMap
                )?.GetValueOrDefault(key),
                _ => null,
            };

        foreach (var access in nodes.OfType<ScriptMemberExpression>())
        {
            if (access is not { Member: { Name: not ("size" or [.., '?']) } member, DotToken.TokenType: TokenType.Dot })
                continue;
            var target = ValueOf(access.Target);
            if (
                ((target as ValueMap)?.Keys ?? (target as ScriptObject)?.Keys) is { } keys
                && !keys.Contains(member.Name)
            )
                yield return Diagnostic.Warning(
                    $"unknown member '{member.Name}' in a template",
                    template.Span.Narrow(template.Text, member.Span.Start.Offset, member.Span.Length),
                    Suggestion.DidYouMean(member.Name, keys) ?? $"there are {string.Join(", ", keys)}"
                );
        }
    }
}
