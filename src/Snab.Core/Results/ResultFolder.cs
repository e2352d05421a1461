using Microsoft.Win32.SafeHandles;
using Snab.Core.Platform;

namespace Snab.Core.Results;

/// <summary>A store that other machines use too. Each method throws <see cref="IOException"/> when it fails.</summary>
internal interface ISharedStore
{
    bool Has(string key, CancellationToken cancellation);

    /// <summary>Gives the entry to <paramref name="take"/>. False when there is none.</summary>
    bool Fetch(string key, Action<Stream> take, CancellationToken cancellation);

    void Send(string key, FileStream entry, CancellationToken cancellation);
}

/// <summary>
/// A folder with a file for each entry, whose time is that of its last use. An entry appears by a rename and never
/// changes, so any number of runs may share the folder. There an entry may be another user's,
/// or in use, so a refusal to change it is passed over.
/// </summary>
internal sealed class ResultFolder(string folder, long maxBytes) : ISharedStore
{
    private const string Ending = ".result";
    private const string FailureEnding = ".failed";
    private const int KeyLength = 64;

    /// <summary>The store is the user's own, and nobody else may read it.</summary>
    public bool IsPrivate { get; init; }

    public bool IsReadOnly { get; init; }

    public string Folder => folder;

    public static SafeFileHandle? OpenIfThere(string path)
    {
        try
        {
            return File.Exists(path) ? File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete) : null;
        }
        catch (IOException e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    public string PathOf(string key) => Path.Join(folder, key + Ending);

    /// <summary>The entries alone, whatever else the folder holds.</summary>
    public List<(string Path, FileStamp Stamp)> Entries()
    {
        List<(string, FileStamp)> entries = [];
        FolderListing.Read(folder, (name, kind) =>
        {
            var isEntry = name.Length == KeyLength + Ending.Length && name.EndsWith(Ending) && kind == EntryKind.File;
            if (
                isEntry
                && !name[..KeyLength].ContainsAnyExcept("0123456789abcdef")
                && FileStamp.Of(Path.Join(folder, name)) is { } stamp
            )
                entries.Add((Path.Join(folder, name), stamp));
        });
        return entries;
    }

    public void Put(string key, Action<Stream> write)
    {
        Write(PathOf(key), write);
        Unless.Refused(() => File.Delete(FailureOf(key)));
        Prune(spared: PathOf(key));
    }

    /// <summary>Remembers that the key's inputs have failed here, until the key gets a new entry.</summary>
    public void MarkFailed(string key) => Unless.Refused(() => Write(FailureOf(key), _ => { }));

    public bool HasFailed(string key) => File.Exists(FailureOf(key));

    public void NoteUse(string key) => Unless.Refused(() => File.SetLastWriteTimeUtc(PathOf(key), DateTime.UtcNow));

    public void Remove(string key) => Unless.Refused(() => File.Delete(PathOf(key)));

    public void Clear()
    {
        AtomicFile.RemoveAbandonedDrafts(folder);
        Entries().ForEach(entry => File.Delete(entry.Path));
        if (Directory.Exists(folder))
            Array.ForEach(Directory.GetFiles(folder, new string('?', KeyLength) + FailureEnding), File.Delete);
    }

    public bool Has(string key, CancellationToken cancellation) => File.Exists(PathOf(key));

    public bool Fetch(string key, Action<Stream> take, CancellationToken cancellation)
    {
        // What has no size may be a pipe, and opening that would wait.
        if (FileStamp.Of(PathOf(key)) is not { Size: > 0 } || OpenIfThere(PathOf(key)) is not { } file)
            return false;
        using (var entry = new FileStream(file, FileAccess.Read, 0))
            take(entry);
        if (!IsReadOnly)
            NoteUse(key);
        return true;
    }

    public void Send(string key, FileStream entry, CancellationToken cancellation) =>
        Put(key, stream => Copying.Copy(entry, stream, _ => cancellation.ThrowIfCancellationRequested()));

    private string FailureOf(string key) => Path.Join(folder, key + FailureEnding);

    private void Write(string path, Action<Stream> write)
    {
        if (IsPrivate)
            UserCache.CreateSection(folder);
        else
            Directory.CreateDirectory(folder);
        AtomicFile.Write(path, write, IsPrivate ? AtomicFile.Private : null);
    }

    private void Prune(string spared)
    {
        var entries = Entries();
        var total = entries.Sum(entry => entry.Stamp.Size);
        entries.Sort((a, b) => a.Stamp.Modified.CompareTo(b.Stamp.Modified));
        foreach (var (path, stamp) in entries)
        {
            if (total <= maxBytes || path == spared)
                continue;
            Unless.Refused(() => File.Delete(path));
            total -= stamp.Size;
        }
    }
}
