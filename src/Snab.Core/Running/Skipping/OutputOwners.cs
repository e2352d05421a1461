using Snab.Core.Freshness;
using Snab.Core.Platform;
using Snab.Core.Running.Preparing;

namespace Snab.Core.Running.Skipping;

/// <summary>
/// Knows which finished task left each file that <c>generates</c> spells out. When a debug build overwrites the release
/// binary, the release build no longer counts as done, and its next dependant has it checked again.
/// </summary>
internal sealed class OutputOwners
{
    private readonly Dictionary<string, ReachedTask> _owners = [];
    private readonly List<(ReachedTask Owner, List<OutputFile> Outputs, TaskRun Writer)> _displaced = [];

    public void NoteDone(ReachedTask task)
    {
        if (task.Run.Task.Freshness.Sources.Count == 0 || task.Tree is not { } outputs)
            return;
        lock (_owners)
        {
            foreach (var path in outputs.NamedPaths)
                _owners[path] = task;
        }
    }

    /// <summary>Returns the identities of the tasks whose work the writer is about to undo.</summary>
    public List<string> Displace(ReachedTask writer)
    {
        List<string> identities = [];
        var paths = writer.Tree?.NamedPaths ?? [];
        lock (_owners)
        {
            foreach (var path in paths)
            {
                // A task that leads to the owner reworks its file on purpose, as a strip does.
                if (
                    !_owners.Remove(path, out var owner)
                    || owner.Run.Identity.Key == writer.Run.Identity.Key
                    || LeadsTo(writer.Run, owner.Run)
                )
                    continue;
                identities.Add(owner.Run.Identity.Key);
                _displaced.Add((owner, owner.Outputs, writer.Run));
            }
        }
        return identities;
    }

    /// <summary>Throws when a task that runs beside this one has overwritten what a dependency made for it.</summary>
    public void RequireIntact(TaskRun dependant, List<DependencyCall> dependencies)
    {
        lock (_owners)
        {
            foreach (var (owner, outputs, writer) in _displaced)
            {
                if (!dependencies.Exists(call => call.Task == owner) || LeadsTo(dependant, writer))
                    continue;
                if (
                    outputs.Find(file =>
                        file is { IsMade: true, Kind: EntryKind.File } && FileDigests.Of(file.Path) != file.Digest
                    ) is
                    { } lost
                )
                    throw new Refusal(
                        $"\"{dependant.Label}\" needs the {FileNames.From(dependant.Session.Bundle.Folder, lost.Path)} of \"{owner.Run.Label}\", which \"{writer.Label}\" has overwritten meanwhile",
                        "give the two their own outputs, or call the tasks one after another from 'cmds'"
                    );
            }
        }
    }

    private static bool LeadsTo(TaskRun from, TaskRun to) =>
        from.Session.Bundle.Edges.Reach(from.Task, _ => true).Skip(1).Any(task => task.Name == to.Task.Name);
}
