using Blake3;
using Snab.Core.Platform;

namespace Snab.Core.Freshness;

/// <summary>A file, folder or link under a task's <c>generates</c>, as it is now.</summary>
/// <param name="Digest">Of a file's content, or of where a link leads.</param>
/// <param name="IsMade">The task wrote it or snab restored it, and nobody has changed it since. Otherwise it may be anybody's.</param>
internal sealed record OutputFile(string Path, EntryKind Kind, Hash Digest, bool IsMade)
{
    /// <summary>It was there before the task wrote it, so it may hold somebody's work, as a change log does.</summary>
    public bool IsAdopted { get; init; }

    public bool MayBeRemoved => IsMade && !IsAdopted;

    public RecordedOutput Recorded => new(FileDigests.Shortened(Digest), IsMade, IsAdopted);

    /// <summary>Lists and hashes the outputs, sorted so that a folder comes before what it holds.</summary>
    /// <param name="last">Tells which of them the task has made.</param>
    public static List<OutputFile> Scan(FileSet generates, ProjectRoot project, string cacheKey, TaskState? last)
    {
        var entries = generates.Tree(project.Folder).Entries();
        // A result cannot hold what is behind a link, but a task without `cache` may well write there.
        if (!generates.TakesLinks && entries.Exists(entry => entry.Kind == EntryKind.Link))
        {
            var behind = generates.Outputs().Select(path => new TreeEntry(path, EntryKind.File));
            entries = [.. entries.Concat(behind).DistinctBy(entry => entry.Path)];
        }
        var files = entries.FindAll(entry => entry.Kind == EntryKind.File).ConvertAll(entry => entry.Path);
        var (digests, next) = (KnownHashes.Of(files, DigestOfFile, cacheKey + "-outputs"), 0);
        return entries.ConvertAll(entry =>
        {
            var digest =
                entry.Kind == EntryKind.File ? digests[next++] : DigestOfOther(entry.Path, entry.Kind, project);
            var recorded = last?.Outputs.GetValueOrDefault(entry.Path) ?? default;
            var isMade = recorded.IsMade && recorded.Version == FileDigests.Shortened(digest);
            return new OutputFile(entry.Path, entry.Kind, digest, isMade) { IsAdopted = recorded.IsAdopted };
        });
    }

    /// <summary>A folder goes only if it is empty.</summary>
    public void Remove()
    {
        var isFolderToWindows = ThisSystem.IsWindows && Kind == EntryKind.Link && Directory.Exists(Path);
        if (Kind != EntryKind.Folder && !isFolderToWindows)
            File.Delete(Path);
        else if (isFolderToWindows || !Directory.EnumerateFileSystemEntries(Path).Any())
            Directory.Delete(Path);
    }

    private static Hash DigestOfOther(string path, EntryKind kind, ProjectRoot project) =>
        kind == EntryKind.Link ? Hasher.Hash(OsText.Encode(project.Marked(Links.TargetOf(path) ?? ""))) : default;

    // A container may leave files that only root can read.
    private static Hash DigestOfFile(string path) =>
        Unless.Unavailable<Hash?>(() => FileDigests.Of(path)) ?? FileDigests.OfStamp(path);
}
