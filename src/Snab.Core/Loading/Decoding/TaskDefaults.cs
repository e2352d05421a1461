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
    public TemplateText? RunTemplate { get; private init; }

    public static TaskDefaults For(Dialect dialect) =>
        new(dialect.Shell, Silent: !dialect.IsTaskfile, false, dialect.Run, null, false);

    public TaskDefaults With(Fields fields) =>
        new(
            fields.Shell(Shell),
            IsAlwaysSilent || (fields.Bool("silent") ?? Silent),
            IsAlwaysSilent,
            RunPolicies.Parse(fields.Text("run")) ?? Run,
            fields.Template("method") ?? Method,
            fields.Bool("use_gitignore") ?? UsesGitignore
        )
        {
            RunTemplate = RunTemplateOf(fields),
        };

    /// <summary>go-task takes <c>set</c>, <c>shopt</c>, <c>run</c> and <c>method</c> from the root file alone.</summary>
    public TaskDefaults WithIncluded(Fields file) =>
        this with
        {
            Shell = file.Shell(Shell) with { Set = Shell.Set, Shopt = Shell.Shopt },
            Silent = Silent || file.Is("silent"),
            UsesGitignore = file.Bool("use_gitignore") ?? UsesGitignore,
        };

    private TemplateText? RunTemplateOf(Fields fields)
    {
        if (fields.Template("run") is not { Text: not "" } written || !fields.Context.Dialect.IsTaskfile)
            return RunTemplate;
        return RunPolicies.Parse(written.Text) is null ? written : null;
    }
}
