using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Results;
using Snab.Core.Running;
using Snab.Core.Running.Skipping;

namespace Snab.Core.Auditing;

/// <summary>Where what a task's cmds did differs from what the task declares. Files are named from the task's folder.</summary>
/// <param name="HasSources">Without sources a task always runs, so it can forget no input and the lists are a proposal.</param>
internal sealed record TaskFindings(CallInfo Call, bool HasSources)
{
    /// <summary>Files that were read, and are no input.</summary>
    public List<string> Read { get; private init; } = [];

    /// <summary>Files that were written outside <c>generates</c>.</summary>
    public List<string> Written { get; private init; } = [];

    /// <summary>The git-ignored folders that hold more such files.</summary>
    public List<string> IgnoredFolders { get; private init; } = [];

    public List<string> IdlePatterns { get; private init; } = [];

    public List<string> HoldProjectPath { get; private init; } = [];

    /// <summary>The cmds wrote none of the outputs, as make does when it finds them up to date.</summary>
    public bool DidNoWork { get; private init; }

    public List<string> SourcesToAdd => FoldedGlobs.Of(Read, [.. Written, .. Outputs, .. Ignored]);

    public List<string> GeneratesToAdd => FoldedGlobs.Of(Written, Read.Concat(Inputs));

    /// <summary>Under <c>use_gitignore</c> such a file counts only where it is spelled out.</summary>
    private List<string> Ignored { get; init; } = [];

    private List<string> Inputs { get; init; } = [];

    private List<string> Outputs { get; init; } = [];

    public bool ForgetsInput => HasSources && Read.Count > 0;

    public static TaskFindings Of(ReachedTask task, FileAccesses accesses)
    {
        var (run, project) = (task.Run, task.Run.Identity.Project);
        var inputs = new FreshnessCheck(run, task).Inputs;
        var below = inputs is null ? [] : inputs.Before.Files.Concat(inputs.OtherFiles());
        HashSet<string> known =
        [
            .. below.Concat(run.Session.Bundle.SourcePaths).Concat(run.Task.ScriptFiles).Select(RealPath),
        ];
        bool IsUnknown(string path) => task.Tree?.Covers(path) != true && File.Exists(path);
        var read = accesses.Read.Where(path => IsUnknown(path) && !known.Contains(RealPath(path))).ToList();
        // Without `cache`, a called task answers for its own outputs.
        var called = inputs?.Called is null ? ReachedTask.Closure(task.Calls) : [];
        var written = accesses.Written.Where(path => IsUnknown(path) && !known.Contains(RealPath(path))).ToList();
        written.RemoveAll(path =>
            task.Tree?.Excludes(path) == true || called.Exists(other => other.Tree?.Covers(path) == true)
        );

        var gitignore = new Gitignore(project.Outer);
        List<string> Names(IEnumerable<string> paths) =>
            [
                .. paths
                    .Select(path => run.Session.Secrets.Masked(FileNames.From(run.Folder, path)))
                    .Distinct()
                    .Order(StringComparer.Ordinal),
            ];
        var outputs = task
            .Outputs.Where(output => output.Kind == EntryKind.File)
            .Select(output => output.Path)
            .ToList();
        var hasSources = run.Task.Freshness.Sources.Count > 0;
        return new TaskFindings(run.Call, hasSources)
        {
            Read = Names(read.Where(path => gitignore.IgnoredFolderOf(path) is null)),
            Written = Names(written.Where(path => gitignore.IgnoredFolderOf(path) is null)),
            IgnoredFolders = Names(read.Concat(written).Select(gitignore.IgnoredFolderOf).OfType<string>()),
            Ignored = Names(read.Where(gitignore.Ignores)),
            Inputs = Names(below),
            Outputs = Names(outputs),
            IdlePatterns = hasSources ? [.. run.Files.Sources.IdleGlobs(), .. run.Files.Generates.IdleGlobs()] : [],
            HoldProjectPath = hasSources ? Names(outputs.Where(path => Holds(path, project))) : [],
            DidNoWork = outputs.Count > 0 && !outputs.Exists(accesses.Written.Contains),
        };
    }

    private static string RealPath(string path) => Links.Resolve(path);

    private static bool Holds(string file, ProjectRoot project)
    {
        var (search, isFound) = (new TextSearch(project.Spellings()), false);
        FileContent.Read(file, bytes => isFound = isFound || search.Finds(bytes));
        return isFound;
    }
}
