namespace Snab.Core.Platform;

/// <summary>The stamps of files from before they were read, to tell whether one has been saved since.</summary>
internal sealed class FileStamps
{
    private readonly Dictionary<string, FileStamp?> _stamps = [];

    public FileStamps(IEnumerable<string> paths) => Add(paths);

    public bool AreOutdated => _stamps.Any(file => FileStamp.Of(file.Key) != file.Value);

    /// <summary>A file that is known keeps its earlier stamp.</summary>
    public void Add(IEnumerable<string> paths)
    {
        foreach (var path in paths)
            _stamps.TryAdd(path, FileStamp.Of(path));
    }
}
