using Snab.Core.Freshness;
using Snab.Core.Loading.Imports;
using Snab.Core.Platform;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Preparing;
using Snab.Core.Running.Resolving;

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

    private PackageGraph Packages => field ??= new(_session.Bundle.Members);

    public static ChangeFilter? For(Session session) =>
        session.Options.Since is { } reference ? new ChangeFilter(session, reference) : null;

    /// <summary>A task that runs needs all its dependencies, so only a task that was asked for can be spared.</summary>
    public bool Spares(TaskRequest request) => request.IsAskedFor && CauseOf(request) is null;

    /// <summary>Null when no change reaches the task.</summary>
    public ChangeCause? CauseOf(TaskRequest request)
    {
        var named = request.Callers.LastOrDefault() ?? request;
        return CauseBelow(request) ?? Remembered($"\0{named.Name}", () => ThroughSetupOfRun(named));
    }

    private ChangeCause? CauseBelow(TaskRequest request) =>
        request.IsRecursive ? null : Remembered($"{request.Name}\0{request.ValuesKey}", () => Search(request));

    private ChangeCause? Remembered(string key, Func<ChangeCause?> search)
    {
        lock (_causes)
        {
            if (_changed.Count == 0)
                return null;
            return _causes.TryGetValue(key, out var known) ? known : _causes[key] = search();
        }
    }

    private ChangeCause? Search(TaskRequest request)
    {
        var preview = new CallPreview(_session, request);
        // Where snab cannot tell what a task reads, any change may reach it.
        if ((preview.HasGaps ? _changed[0] : ChangedInput(preview.Run!)) is { } path)
            return new ChangeCause(FileNames.From(_session.Bundle.Folder, path));
        bool Counts(Edge edge) =>
            !edge.IsHook || edge.IsSetupOfMember || edge is { Kind: EdgeKind.Setup, Group: not null };
        return ThroughAny(preview.Calls.Where(call => Counts(call.Edge)).Select(call => call.Request));
    }

    private ChangeCause? ThroughSetupOfRun(TaskRequest named) =>
        named.Task.Origin.Hooks.Count == 0
            ? null
            : ThroughAny(NarrowCalls(named, edge => edge is { Kind: EdgeKind.Setup, Group: null }));

    // The root's setup is for all tasks. A task there that counts the whole project would make every change reach them all.
    private IEnumerable<TaskRequest> NarrowCalls(TaskRequest caller, Func<Edge, bool> follows) =>
        new CallPreview(_session, caller, follows)
            .Calls.Select(call => call.Request)
            .Where(call => !call.IsRecursive)
            .SelectMany(call =>
                call.Task.Freshness.Sources.Count > 0 || call.Task.Origin.Member is not null
                    ? [call]
                    : NarrowCalls(call, edge => !edge.IsHook)
            );

    private ChangeCause? ThroughAny(IEnumerable<TaskRequest> calls)
    {
        foreach (var call in calls)
        {
            if (CauseBelow(call) is { } cause)
                return new ChangeCause(cause.File, (call.Name, cause));
        }
        return null;
    }

    private string? ChangedInput(TaskRun run)
    {
        var task = run.Task;
        if ((FirstChanged(NamedFiles(run)) ?? NamedByVariable(task) ?? InUsedPackage(task)) is { } named)
            return named;
        if (task.Freshness.Sources.Count == 0)
        {
            var member = task.Origin.Member?.Folder ?? _session.Bundle.Folder;
            string[] folders = [member, task.Origin.FileFolder, task.Dir is null ? member : run.Folder];
            var hasScripts = task.AllSteps.Any(step => step.Script is not null);
            return _changed.Find(path => hasScripts && Array.Exists(folders, folder => Folders.Contains(folder, path)));
        }
        // The patterns find the files that were deleted, and the listing finds those behind links.
        var sources = task.Freshness.Cache is null ? run.Files.Sources : run.Files.SourcesForKey;
        var (tree, takes) = (sources.Tree(run.Folder), sources.Membership());
        var linked = tree
            .Roots.Select(root => (Root: root, Real: RealPathOf(root)))
            .Where(one => one.Root != one.Real)
            .ToList();
        bool IsSource(string path) => tree.Covers(path) || takes(path);
        bool IsBehindLink(string path) =>
            linked.Exists(one => Folders.Contains(one.Real, path) && IsSource(one.Root + path[one.Real.Length..]));

        return _changed.Find(path => IsSource(path) || IsBehindLink(path)) ?? FirstChanged(sources.Files());
    }

    private static List<string> NamedFiles(TaskRun run)
    {
        var (task, files) = (run.Task, run.Task.ScriptFiles.ToList());
        for (var origin = task.Origin; origin is not null; origin = origin.Outer)
            files.AddRange(origin.IsRemote ? [] : [origin.File]);
        files.AddRange(CallPreview.DotenvFiles(run));
        files.AddRange(run.Request.Values.Files);
        return files;
    }

    // As in `sh: cat VERSION`. Only a file's name tells that the command of a variable may read it.
    private string? NamedByVariable(TaskDefinition task)
    {
        static IEnumerable<Variable> ValuesOf(TaskDefinition one) =>
            one.AllVariables.Concat(one.Origin.Env).Concat(one.Env);
        var ofRoot = task.Origin.MemberTaskfile is null ? [] : ValuesOf(_session.Bundle.BareTask(task.Name));
        var sources = ValuesOf(task).Concat(ofRoot).Select(variable => variable.Source).ToList();
        if (!sources.Exists(source => source is ShellSource))
            return null;
        var names = sources
            .SelectMany(source => source.Spelling.Split(" \t\n/\\'\"`()<>|;&=".ToCharArray()))
            .ToHashSet();
        var home = task.Origin.FileFolder;
        bool IsWithinReach(string folder) =>
            Folders.Contains(home, folder)
            || Folders.Contains(folder, home)
            || names.Contains(Path.GetFileName(folder));

        return _changed.Find(path =>
            names.Contains(Path.GetFileName(path)) && IsWithinReach(Path.GetDirectoryName(path)!)
        );
    }

    // A package's script has no `deps`, but its package.json tells what it uses.
    private string? InUsedPackage(TaskDefinition task)
    {
        if (task is not { Origin.Member: { } member, ImportedFrom: { } file } || !PackageScripts.IsPackage(file))
            return null;
        var used = Packages.UsedBy(member.Folder);
        return _changed.Find(path =>
            used.Exists(folder => Folders.Contains(folder, path))
            || (PackageScripts.PinsVersions(path) && Folders.Contains(Path.GetDirectoryName(path)!, member.Folder))
        );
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
