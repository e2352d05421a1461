namespace Snab.Core.Loading.Decoding;

/// <summary>The keys that pass from a file to its includes and tasks, each of which may replace them.</summary>
/// <param name="IsAlwaysSilent">A root Taskfile's <c>silent: true</c>, which go-task lets nothing undo.</param>
internal sealed record TaskDefaults(
    ShellSettings Shell,
    bool Silent,
    bool IsAlwaysSilent,
    RunPolicy Run,
    TemplateText? Method,
    bool UsesGitignore
)
{
    public static TaskDefaults For(Dialect dialect) =>
        new(dialect.Shell, Silent: !dialect.IsTaskfile, false, dialect.Run, null, false);

    public TaskDefaults With(Fields fields) =>
        new(
            fields.Shell(Shell),
            IsAlwaysSilent || (fields.Bool("silent") ?? Silent),
            IsAlwaysSilent,
            RunPolicyOf(fields) ?? Run,
            fields.Template("method") ?? Method,
            fields.Bool("use_gitignore") ?? UsesGitignore
        );

    private static RunPolicy? RunPolicyOf(Fields fields)
    {
        RunPolicy? policy = fields.Text("run") switch
        {
            "always" => RunPolicy.Always,
            "once" => RunPolicy.Once,
            "when_changed" => RunPolicy.WhenChanged,
            _ => null,
        };
        if (policy is null && fields.Text("run") is { Length: > 0 } text && fields.Context.Dialect.IsTaskfile)
            fields.Context.Report(
                $"'run' cannot be '{text}'",
                fields.SpanOf("run"),
                "it must be one of always, once, when_changed"
            );
        return policy;
    }
}
