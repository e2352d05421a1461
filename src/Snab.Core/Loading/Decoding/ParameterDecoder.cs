using Snab.Core.Notation;
using Snab.Core.Yaml;

namespace Snab.Core.Loading.Decoding;

internal static class ParameterDecoder
{
    public static IReadOnlyList<Parameter> Flags(this Fields fields) =>
        fields.List("flags", static (node, context) => Decode(node, context, isFlag: true));

    public static IReadOnlyList<Parameter> Args(this Fields fields) =>
        fields.List("args", static (node, context) => Decode(node, context, isFlag: false));

    private static Parameter? Decode(YamlNode node, DecodingContext context, bool isFlag)
    {
        var fields = context.Open(node);
        if (fields.Text("name") is not { } name)
        {
            if (node is YamlMap)
                context.Report($"this {(isFlag ? "flag" : "arg")} has no name", node.Span, "add 'name: …'");
            return null;
        }
        if (fields["value"] is not null && fields["default"] is { } second)
            context.Report(
                "'default' is another name for 'value', and both are set",
                second.Span,
                "remove one of them"
            );
        var type = ParameterTypes.Parse(fields.Text("type"));
        var defaults = Default(fields, type);
        var defaultScript = Script(fields, "value") ?? Script(fields, "default");
        var choicesScript = Script(fields, "choices");
        var separator = fields.Text("split");
        var isMultiple = fields.Bool("multiple") ?? separator is not null;
        return new Parameter
        {
            Name = name,
            IsFlag = isFlag,
            Span = fields.SpanOf("name"),
            Shorthand = Shorthand(fields),
            Aliases = FlagNames(fields.Texts("aliases")),
            Usage = fields.Text("usage"),
            ValueName = ValueName(
                fields,
                takesValue: !isFlag || type is not (ParameterType.Bool or ParameterType.Count)
            ),
            Type = type,
            Default = separator is null
                ? defaults
                : defaults?.SelectMany(text => ParameterTypes.Split(text, separator)).ToList(),
            DefaultScript = defaultScript,
            ChoicesScript = choicesScript,
            Separator = separator,
            DefaultIsCode =
                context.Dialect.DefaultsAreCode
                && isFlag
                && type == ParameterType.String
                && !isMultiple
                && defaultScript is null,
            Choices = fields.Texts("choices"),
            IsRequired = fields.Bool("required")
                ?? (!isFlag && defaults is null && defaultScript is null && !isMultiple),
            IsMultiple = isMultiple,
            Env = fields.Text("env"),
            Min = fields.Text("min"),
            Max = fields.Text("max"),
            Pattern = fields.Text("pattern"),
            Check = Check(fields),
            IsSecret = fields.Is("secret"),
            Candidates = fields.Texts("complete"),
            CandidateScript = fields.Nested("complete").Template("sh")
                ?? (fields["complete"] is null ? choicesScript : null),
            IsHidden = fields.Is("hidden"),
            IsPersistent = fields.Is("persistent"),
            Conflicts = FlagNames(fields.Texts("conflicts")),
            Needs = FlagNames(fields.Texts("needs")),
            Deprecation = fields.Deprecation(),
        };
    }

    private static string? ValueName(Fields fields, bool takesValue)
    {
        if (fields.Text("value_name")?.Trim() is not { Length: > 0 } name)
            return null;
        if (!takesValue)
            fields.Context.ReportNewKey(
                "this flag has no value to name",
                fields.SpanOf("value_name"),
                "remove 'value_name'"
            );
        return name.ReplaceLineEndings(" ");
    }

    private static Precondition? Check(Fields fields)
    {
        if (fields.Nested("check").Template("sh") is { } script)
            return new Precondition(script, fields.Nested("check").Template("msg"));
        if (fields["check"] is YamlMap map)
            fields.Context.ReportNewKey("this check has no command", map.Span, "add 'sh: …'");
        return null;
    }

    public static TemplateText? Script(Fields fields, string key)
    {
        if (fields[key] is not YamlMap map)
            return null;
        var script = fields.Nested(key).Template("sh");
        if (script is null)
            fields.Context.Report(
                $"'{key}' is a map without a command",
                map.Span,
                $"write {{sh: COMMAND}}; if it is meant as text, {YamlSlips.QuoteIt}"
            );
        return script;
    }

    public static IReadOnlyList<string> FlagNames(IReadOnlyList<string> written) =>
        written.Count == 0 ? written : [.. written.Select(name => name.TrimStart('-'))];

    private static IReadOnlyList<string>? Default(Fields fields, ParameterType type)
    {
        var key = fields["value"] is null ? "default" : "value";
        return fields[key] is null or YamlMap || (fields.Text(key) == "" && type != ParameterType.String)
            ? null
            : fields.Texts(key);
    }

    private static char? Shorthand(Fields fields)
    {
        if (fields.Text("shorthand") is not { Length: > 0 } written)
            return null;
        if (written.TrimStart('-') is [var letter] && char.IsLetterOrDigit(letter))
            return letter;
        fields.Context.Report(
            $"the shorthand '{written}' is not one letter or digit",
            fields.SpanOf("shorthand"),
            "write it like 'shorthand: n'"
        );
        return null;
    }
}
