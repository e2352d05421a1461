using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Resolving;
using Snab.Core.Templates.Go;

namespace Snab.Core.Running.Skipping;

/// <summary>A changed file that reaches a task.</summary>
/// <param name="Through">The task below that the change comes through, and how it got there.</param>
internal sealed record ChangeCause(string File, (string Task, ChangeCause Cause)? Through = null)
{
    public IEnumerable<string> Chain => Through is var (task, cause) ? cause.Chain.Prepend(task) : [];
}

/// <summary><c>--since</c>: spares the tasks that no change reaches.</summary>
internal sealed class ChangeFilter
{
    private readonly Session _session;
    private readonly List<string> _changed;
    private readonly Dictionary<string, ChangeCause?> _causes = [];
    private readonly Dictionary<string, string> _realFolders = [];

    private ChangeFilter(Session session, string reference) =>
        (_session, _changed) = (session.ForLookingAhead(), new GitChanges(session.Bundle.Folder).Since(reference));

    /// <summary>Each changed path by what it is without links.</summary>
    private Dictionary<string, string> ByRealPath => field ??= _changed.DistinctBy(RealPathOf).ToDictionary(RealPathOf);

    /// <summary>git tells of a changed submodule by its folder alone.</summary>
    private List<string> ChangedFolders => field ??= _changed.FindAll(Directory.Exists);

    public static ChangeFilter? For(Session session) =>
        session.Options.Since is { } reference ? new ChangeFilter(session, reference) : null;

    /// <summary>A task that runs needs all its dependencies, so only a task that was asked for can be spared.</summary>
    public bool Spares(TaskRequest request) => request.IsAskedFor && CauseOf(request) is null;

    /// <summary>Null when no change reaches the task.</summary>
    public ChangeCause? CauseOf(TaskRequest request)
    {
        var key = $"{request.Name}\0{request.ValuesKey}";
        lock (_causes)
        {
            if (_changed.Count == 0 || request.IsRecursive)
                return null;
            return _causes.TryGetValue(key, out var known) ? known : _causes[key] = Search(request);
        }
    }

    private ChangeCause? Search(TaskRequest request)
    {
        var preview = new CallPreview(_session, request);
        // Where snab cannot tell what a task reads, any change may reach it.
        if ((preview.HasGaps ? _changed[0] : ChangedInput(preview.Run!)) is { } path)
            return new ChangeCause(FileNames.From(_session.Bundle.Folder, path));
        foreach (var (_, call) in preview.Calls.Where(call => !call.Edge.IsHook))
        {
            if (CauseOf(call) is { } cause)
                return new ChangeCause(cause.File, (call.Name, cause));
        }
        return null;
    }

    private string? ChangedInput(TaskRun run)
    {
        var task = run.Task;
        if (FirstChanged(NamedFiles(run)) is { } named)
            return named;
        if (task.Freshness.Sources.Count == 0)
        {
            string[] folders = [task.Origin.Member?.Folder ?? _session.Bundle.Folder, task.Origin.FileFolder];
            var hasScripts = task.AllSteps.Any(step => step.Script is not null);
            return _changed.Find(path => hasScripts && Array.Exists(folders, folder => Folders.Contains(folder, path)));
        }
        // The patterns find the files that were deleted, and the listing finds those behind links.
        var sources = task.Freshness.Cache is null ? run.Files.Sources : run.Files.SourcesForKey;
        var (tree, takes) = (sources.Tree(run.Folder), sources.Membership());
        return _changed.Find(path => tree.Covers(path) || takes(path)) ?? FirstChanged(sources.Files());
    }

    private static List<string> NamedFiles(TaskRun run)
    {
        var (task, files) = (run.Task, run.Task.ScriptFiles.ToList());
        for (var origin = task.Origin; origin is not null; origin = origin.Outer)
            files.AddRange(origin.IsRemote ? [] : [origin.File]);
        files.AddRange(CallPreview.DotenvFiles(run));
        var given = run.Request.Values.All.Where(bound => bound.Parameter.Type == ParameterType.File);
        files.AddRange(given.SelectMany(bound => GoFormat.Words(bound.Value.Data)));
        return files;
    }

    private string? FirstChanged(List<string> files) =>
        files
            .Select(file =>
                ByRealPath.GetValueOrDefault(RealPathOf(file))
                ?? ChangedFolders.Find(folder => Folders.Contains(folder, file))
            )
            .FirstOrDefault(path => path is not null);

    private string RealPathOf(string path)
    {
        if (Links.TargetOf(path) is not null || Path.GetDirectoryName(path) is not { Length: > 0 } folder)
            return Links.Resolve(path);
        if (!_realFolders.TryGetValue(folder, out var real))
            real = _realFolders[folder] = Links.Resolve(folder);
        return Path.Join(real, Path.GetFileName(path));
    }
}
