using Snab.Core.Yaml;

namespace Snab.Core.Loading.Decoding;

/// <summary>Decodes the keys that decide whether a task runs.</summary>
internal static class ConditionDecoder
{
    public static IReadOnlyList<Precondition> Preconditions(this Fields task) =>
        task.List("preconditions", static (node, context) =>
        {
            var fields = context.Open(node);
            if ((context.Template(node) ?? fields.Template("sh")) is { } script)
                return new Precondition(script, fields.Template("msg"));
            var hint = $"add 'sh: …'; if it is meant as one, {YamlSlips.QuoteIt}";
            context.ReportOrWarn("this precondition has no command", node.Span, hint);
            return null;
        });

    public static IReadOnlyList<Requirement> Requirements(this Fields task) =>
        task.Nested("requires")
            .List("vars", static (node, context) =>
            {
                var fields = context.Open(node);
                var allowed =
                    fields["enum"] is YamlList
                        ? new ListSource([.. fields.Texts("enum").Select(text => new ConstantSource(text))])
                        : VariableDecoder.Reference(fields.Nested("enum"));
                if (((node as YamlScalar)?.Text ?? fields.Text("name")) is { } name)
                    return new Requirement(name, allowed, node.Span);
                context.Report("this required variable has no name", node.Span, "add 'name: …'");
                return null;
            });

    public static Needs Needs(this Fields owner)
    {
        if (owner["requires"] is null)
            return Model.Needs.None;
        var fields = owner.Nested("requires");
        if (fields["snab"] is YamlScalar least)
            RequireSnab(least, owner.Context);
        var names = ParameterDecoder.FlagNames(fields.Texts("one_of"));
        return new Needs(
            fields.List("tools", static (node, context) => Need(node, context, "tool", "hint")),
            fields.List("env", static (node, context) => Need(node, context, "environment variable", "usage")),
            names.Count == 0 ? [] : [new Alternatives(names, fields.SpanOf("one_of"))]
        );
    }

    // It throws, since the file's other faults may only be keys that this snab does not know yet.
    private static void RequireSnab(YamlScalar least, DecodingContext context)
    {
        var number = least.Text.Replace(">=", "").Trim();
        if (Dialect.ParseVersion(number) is not { } version)
            context.ReportNewKey($"'{least.Text}' is not a version", least.Span, "write the least one, like '1.1'");
        else if (version > Dialect.ParseVersion(BuildInfo.Version))
            throw new SnabException(
                FailureKind.UnsupportedVersion,
                $"this file needs snab {number} or later, and this is {BuildInfo.Version}",
                least.Span,
                "upgrade snab"
            );
    }

    private static Need? Need(YamlNode node, DecodingContext context, string kind, string noteKey)
    {
        var fields = context.Open(node);
        if (((node as YamlScalar)?.Text ?? fields.Text("name")) is { Length: > 0 } name)
            return new Need(name, fields.Text(noteKey), noteKey == "usage" && fields.Is("optional"));
        context.Report($"this required {kind} has no name", node.Span, "add 'name: …'");
        return null;
    }

    public static FreshnessRules Freshness(this Fields task, TaskDefaults defaults)
    {
        var (sources, generates, status) = (
            task.List("sources", Pattern),
            task.List("generates", Pattern),
            task.Templates("status")
        );
        var checkedOnce = task.Is("initial_status");
        return sources.Count + generates.Count + status.Count == 0 && !checkedOnce
            ? FreshnessRules.None
            : new FreshnessRules(sources, generates, status, defaults.Method, defaults.UsesGitignore, checkedOnce)
            {
                Cache = sources.Count > 0 ? Cache(task) : null,
            };
    }

    private static CacheRules? Cache(Fields task)
    {
        if (task["cache"] is not YamlMap map)
            return task.Is("cache") ? new CacheRules([], []) : null;
        // Where unknown keys only warn, a map of others is meant for another program.
        if (
            !Array.TrueForAll(map.Entries, entry =>
                entry.Key.Text is "env" or "key" or "outputs" or "replay" or ['x', '-', ..]
            )
        )
            return null;
        var cache = task.Nested("cache");
        var leftovers = cache.Text("outputs") switch
        {
            "clean" => Leftovers.Removed,
            "incremental" => Leftovers.Kept,
            _ => Leftovers.Refused,
        };
        return new CacheRules(cache.Texts("env"), cache.List("key", KeyPart), leftovers, cache.Bool("replay") ?? true);
    }

    private static ValueSource? KeyPart(YamlNode node, DecodingContext context)
    {
        if (context.Template(node) is { } text)
            return new TextSource(text);
        return context.Open(node).Template("sh") is { } script ? new ShellSource(script) : null;
    }

    private static FilePattern? Pattern(YamlNode node, DecodingContext context) =>
        (context.Template(node) ?? context.Open(node).Template("exclude")) is { } glob
            ? new FilePattern(glob, IsExclusion: node is YamlMap)
            : null;
}
