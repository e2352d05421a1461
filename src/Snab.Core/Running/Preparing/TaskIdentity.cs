using Snab.Core.Freshness;
using Snab.Core.Platform;

namespace Snab.Core.Running.Preparing;

/// <summary>
/// Which task a call means: the file that defines it, its name there, its folder and its values. The includes through
/// which the call reached that file are no part of it.
/// </summary>
internal sealed class TaskIdentity(TaskRun run)
{
    /// <summary>The name in the defining file, with what any wildcards matched.</summary>
    public string Name => run.Request.LocalName;

    /// <summary>The same for all calls of a task, whatever their folder and values.</summary>
    public string Definition => $"{run.Task.Origin.File}\0{Name}";

    /// <summary>The same for two calls in one run exactly when they would do the same work.</summary>
    public string Key => field ??= $"{Definition}\0{run.Folder}\0{IncludedValues.Of(run)}\0{run.Request.ValuesKey}";

    /// <summary>
    /// The defining file's folder when the task runs in there, so that a run from the root and a run from inside a
    /// sub-project agree. Otherwise the root file's folder.
    /// </summary>
    public ProjectRoot Project
    {
        get
        {
            if (field is not null)
                return field;
            var (own, root) = (run.Task.Origin.FileFolder, run.Session.Bundle.Folder);
            var isRootNearer = Folders.Contains(own, root) && Folders.Contains(root, run.Folder);
            return field = new ProjectRoot(Folders.Contains(own, run.Folder) && !isRootNearer ? own : root, root);
        }
    }

    public StateFile State
    {
        get
        {
            if (field is not null)
                return field;
            var (session, secrets) = (run.Session, run.Session.Secrets);
            var folder = session.Options.StateFolder ?? Path.Join(Project.Folder, run.Request.Conventions.StateFolder);
            var sharer = session.Options.StateFolder is null ? "" : FileNames.From(Project.Outer, Project.Folder);
            var name = StateFile.NameFor(Name, $"{sharer}\0{Slot}");
            return field = new StateFile(folder, name, Project.Folder, secrets.Known)
            {
                WitnessFolder = folder == session.StateFolder ? null : session.StateFolder,
            };
        }
    }

    /// <summary>Names the hashes of the task's files in the user's cache.</summary>
    public string CacheKey => field ??= UserCache.KeyFor($"{Project.Folder}\0{Slot}");

    /// <summary>Calls wait for each other when they name the same outputs, or have none and the same values.</summary>
    public List<string> LockNames()
    {
        // A task that calls others could wait for a task that waits for the same file, so it locks only against itself.
        var isAlone = run.Task.Question is null && run.Task.Steps.All(step => step.Call is null);
        if (
            isAlone
            && run.OutputsIfSound()?.NamedPaths.Distinct().Order(StringComparer.Ordinal).ToList() is [_, ..] paths
        )
            return paths;
        var generates = run.Files.Generates.Spelling;
        return [$"{Definition}\0{run.Folder}\0{(generates == "" ? $"{Slot}\0{run.Request.ValuesKey}" : generates)}"];
    }

    /// <summary>
    /// Calls with the same slot share one state. A value parts them only where it chooses other files or another
    /// label. Otherwise each call undoes the last one's work: after dev and then prod, dev is not up to date.
    /// </summary>
    private string Slot
    {
        get
        {
            if (field is not null)
                return field;
            var origin = run.Task.Origin;
            var file = origin.IsRemote ? origin.File : Project.NameOf(origin.File).ToString();
            var label = run.Task.Label is null ? "" : run.Label;
            // go-task goes by the name and the label alone.
            var countsValues = run.Request.Conventions.FingerprintsCommands || run.Task.Freshness.Cache is not null;
            var values = countsValues ? run.Files.ValuesInPatterns() : "";
            var folder = FileNames.From(Project.Folder, run.Folder);
            return field = Project.Marked(
                $"{file}\0{Name}\0{folder}\0{IncludedValues.AsWritten(run)}\0{label}\0{values}"
            );
        }
    }
}
