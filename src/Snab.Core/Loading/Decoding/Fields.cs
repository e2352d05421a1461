using Snab.Core.Notation;
using Snab.Core.Platform;
using Snab.Core.Yaml;

namespace Snab.Core.Loading.Decoding;

/// <summary>What the decoders of one file share.</summary>
internal sealed record DecodingContext(Dialect Dialect, string Namespace, List<Diagnostic> Faults)
{
    public bool WarnsOfIdleKeys { get; init; }

    public bool IsRemote { get; init; }

    public IReadOnlyList<string> OuterNamespaces { get; init; } = [""];

    /// <summary>Gives the whole name of a task in each member that has it.</summary>
    public Func<string, IEnumerable<string>> InMembers { get; init; } = _ => [];

    public TaskCall Call(TemplateText name, IReadOnlyList<Variable> variables) =>
        new(name, Namespace, variables) { OuterNamespaces = OuterNamespaces };

    public Fields Open(YamlNode? node) => new(node as YamlMap ?? YamlMap.Empty, this);

    public TemplateText? Template(YamlNode? node) =>
        node is YamlScalar scalar ? new(scalar.Text, scalar.Span, Dialect.Rules) : null;

    public void Report(string message, SourceSpan span, string? hint) =>
        Faults.Add(new Diagnostic(message, span, hint));

    /// <summary>For a fault that go-task passes over, of which only <c>validate</c> tells in a Taskfile.</summary>
    public void ReportOrWarn(string message, SourceSpan span, string? hint)
    {
        if (!Dialect.IsTaskfile || WarnsOfIdleKeys)
            Faults.Add(new Diagnostic(message, span, hint) { IsWarning = Dialect.IsTaskfile });
    }

    public void Warn(string message, SourceSpan span, string hint) =>
        Faults.Add(Diagnostic.Warning(message, span, hint));

    /// <summary>For a key that an older snab passed over, wherever unknown keys only warn.</summary>
    public void ReportNewKey(string message, SourceSpan span, string hint) =>
        Faults.Add(new Diagnostic(message, span, hint) { IsWarning = !Dialect.RefusesUnknownKeys });
}

/// <summary>The keys of a map, by type. A value of the wrong shape reads as absent: the schema has reported it.</summary>
internal readonly record struct Fields(YamlMap Map, DecodingContext Context)
{
    public YamlNode? this[string key] => Map[key];

    public string? Text(string key) => (Map[key] as YamlScalar)?.Text;

    public bool? Bool(string key) => Text(key) is { } text ? YamlScalar.ParseBool(text) : null;

    public bool Is(string key) => Bool(key) == true;

    public int? Integer(string key) =>
        Text(key) is { } text && Numbers.Integer(text) is { } number
            ? (int)Math.Clamp(number, int.MinValue, int.MaxValue)
            : null;

    public TemplateText? Template(string key) => Context.Template(Map[key]);

    /// <summary>Text that is no template, with its place.</summary>
    public TemplateText? Literal(string key) =>
        Map[key] is YamlScalar scalar ? TemplateText.Literal(scalar.Text, scalar.Span) : null;

    public Fields Nested(string key) => Context.Open(Map[key]);

    public SourceSpan SpanOf(string key) => (Map[key] ?? Map).Span;

    public IReadOnlyList<string> Texts(string key) => List(key, static (node, _) => (node as YamlScalar)?.Text);

    public IReadOnlyList<TemplateText> Templates(string key) =>
        List(key, static (node, context) => context.Template(node));

    /// <summary>The paths of files beside this one, which a remote file does not have.</summary>
    public IReadOnlyList<TemplateText> Paths(string key)
    {
        if (!Context.IsRemote || Map[key] is null)
            return Templates(key);
        Context.Report(
            $"a remote file cannot have '{key}'",
            SpanOf(key),
            "only that file is fetched, so put what it needs into it"
        );
        return [];
    }

    /// <summary>A lone value counts as a list of one, and empty items are dropped.</summary>
    public IReadOnlyList<T> List<T>(string key, Func<YamlNode, DecodingContext, T?> decode)
        where T : class
    {
        if (Map[key] is not { } node)
            return [];
        List<T> decoded = [];
        foreach (var item in node is YamlList list ? list.Items : [node])
        {
            if (!item.IsNull && decode(item, Context) is { } one)
                decoded.Add(one);
        }
        return decoded;
    }

    public TimeSpan? Duration(string key)
    {
        if (Text(key) is not { } text)
            return null;
        var duration = Notation.Duration.Parse(text);
        if (duration is not { Ticks: > 0, TotalDays: < 49 })
            Context.Report(
                $"'{key}' must be a duration above 0 and under 49 days, not '{text}'",
                SpanOf(key),
                Notation.Duration.Hint
            );
        return duration;
    }

    public IReadOnlyList<TargetPlatform> Platforms() => List("platforms", static (node, context) =>
        {
            var text = (node as YamlScalar)?.Text ?? "";
            var platform = PlatformNames.Parse(text);
            if (platform is null)
                context.Report(
                    $"'{text}' is not a platform",
                    node.Span,
                    Suggestion.DidYouMean(text, PlatformNames.All) ?? "write it like linux, arm64 or darwin/arm64"
                );
            return platform;
        });

    public Description Description()
    {
        if (Map["description"] is not YamlMap)
            return new Description(Text("description"));
        var parts = Nested("description");
        return new Description(parts.Text("short"), parts.Text("long"), parts.Text("example"), parts.Text("footer"));
    }

    /// <summary>The advice in <c>deprecated</c>: empty for a plain <c>true</c>, and null for <c>false</c>.</summary>
    public string? Deprecation() =>
        Bool("deprecated") switch
        {
            true => "",
            false => null,
            null => Text("deprecated"),
        };

    /// <summary>The outer settings, with what this map adds or replaces.</summary>
    public ShellSettings Shell(ShellSettings outer)
    {
        var (program, set, shopt, startup) = (ShellProgram(), Texts("set"), Texts("shopt"), Template("shell_rc"));
        return program is null && startup is null && set.Count + shopt.Count == 0
            ? outer
            : new ShellSettings(
                program ?? outer.Program,
                [.. outer.Set, .. set],
                [.. outer.Shopt, .. shopt],
                startup ?? outer.Startup
            );
    }

    private string? ShellProgram() =>
        Map["shell"] is YamlMap
            ? Nested("shell").Text(ThisSystem.Name) ?? Nested("shell").Text("default")
            : Text("shell");
}
