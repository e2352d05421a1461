using Snab.Core.Templates.Go;
using Snab.Core.Yaml;

namespace Snab.Core.Loading.Decoding;

internal static class VariableDecoder
{
    public static IReadOnlyList<Variable> Variables(this Fields fields, string key) =>
        fields[key] is YamlMap map ? [.. map.Entries.Select(entry => Decode(entry, fields.Context))] : [];

    public static IReadOnlyList<Variable> Rows(this Fields loop, string key) =>
        Array.ConvertAll(loop.Nested(key).Map.Entries, row =>
            Decode(row, row.Value is YamlList ? loop.Context.ForItems() : loop.Context)
        );

    /// <summary>In go-task the items of a <c>for</c> are no templates.</summary>
    public static DecodingContext ForItems(this DecodingContext context)
    {
        var rules = context.Dialect.IsTaskfile ? TemplateRules.None : context.Dialect.Rules;
        return context with { Dialect = context.Dialect with { Rules = rules } };
    }

    public static IReadOnlyList<Variable> Environment(this Fields fields)
    {
        var variables = fields.Variables("env");
        foreach (var variable in variables.Where(variable => variable.Name == "" || variable.Name.Contains('=')))
            fields.Context.Report(
                $"'{variable.Name}' cannot name an environment variable",
                variable.Span,
                "write NAME: value"
            );
        return variables;
    }

    /// <summary>A value as written, in which any text may be a template.</summary>
    public static ValueSource Literal(YamlNode node, DecodingContext context) =>
        node switch
        {
            YamlList list => new ListSource([.. list.Items.Select(item => Literal(item, context))]),
            YamlMap map => new MapSource([
                .. map.Entries.Select(entry => new Variable(
                    entry.Key.Text,
                    Literal(entry.Value, context),
                    entry.Key.Span
                )),
            ]),
            // In a Snabfile 1.10 and 007 keep their spelling.
            YamlScalar scalar
                when scalar.ToData() is not string and var data
                    && (data is null || context.Dialect.IsTaskfile || GoFormat.Plain(data) == scalar.Text) =>
                new ConstantSource(data),
            _ => new TextSource(context.Template(node)!),
        };

    public static ValueSource? Reference(Fields fields) =>
        fields.Template("ref") is { } expression
            ? new ReferenceSource(expression with { Text = $"{{{{ {expression.Text} }}}}" })
            : null;

    private static Variable Decode(YamlEntry entry, DecodingContext context)
    {
        if (entry.Value is not YamlMap map)
            return new Variable(entry.Key.Text, Literal(entry.Value, context), entry.Key.Span);
        var fields = context.Open(map);
        if (context.WarnsOfIdleKeys)
            IdleKeys.OfVariable(fields);
        var source =
            fields.Template("sh") is { } script ? new ShellSource(script)
            : (fields["map"] ?? fields["value"]) is { } value ? Literal(value, context)
            : Reference(fields);
        if (source is null && !Array.Exists(map.Entries, e => e.Key.Text is "sh" or "ref" or "map" or "value"))
            context.Report(
                $"the variable '{entry.Key.Text}' is a map without sh, ref, map or value",
                map.Entries is [var first, ..] ? first.Key.Span : map.Span,
                $"put a map of your own under 'map:'; if it is meant as text, {YamlSlips.QuoteIt}"
            );
        return new Variable(entry.Key.Text, source ?? new ConstantSource(null), entry.Key.Span)
        {
            IsSecret = fields.Is("secret"),
        };
    }
}
