using Snab.Core.Running.Preparing;

namespace Snab.Core.Running.Skipping;

/// <summary>
/// Knows which finished task left each file that <c>generates</c> spells out. When a debug build overwrites the release
/// binary, the release build no longer counts as done, and its next dependant has it checked again.
/// </summary>
internal sealed class OutputOwners
{
    private readonly Dictionary<string, TaskRun> _owners = [];

    public void NoteDone(ReachedTask task)
    {
        if (task.Run.Task.Freshness.Sources.Count == 0 || task.Tree is not { } outputs)
            return;
        lock (_owners)
        {
            foreach (var path in outputs.NamedPaths)
                _owners[path] = task.Run;
        }
    }

    /// <summary>Returns the identities of the tasks whose work the writer is about to undo.</summary>
    public List<string> Displace(ReachedTask writer)
    {
        List<TaskRun> displaced = [];
        var paths = writer.Tree?.NamedPaths ?? [];
        lock (_owners)
        {
            foreach (var path in paths)
            {
                if (_owners.Remove(path, out var owner))
                    displaced.Add(owner);
            }
        }
        // A task that leads to the owner reworks its file on purpose, as a strip does.
        bool IsReworked(TaskRun owner) =>
            writer
                .Run.Session.Bundle.Edges.Reach(writer.Run.Task, _ => true)
                .Skip(1)
                .Any(task => task.Name == owner.Task.Name);
        return
        [
            .. displaced
                .Where(owner => !IsReworked(owner))
                .Select(owner => owner.Identity.Key)
                .Except([writer.Run.Identity.Key]),
        ];
    }
}
