using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using Snab.Core.Storage;

namespace Snab.Core.Freshness;

/// <summary>Compares a task's files, as they are when this is made, with its last successful run.</summary>
internal sealed class SourceCheck
{
    private readonly long _started = FileStamp.Now;
    private readonly List<string> _files;
    private readonly FileSet _generates;
    private readonly StateFile _state;
    private readonly ContentHashes? _hashes;
    private readonly string _fingerprint;
    private readonly bool _hasRecipe;

    /// <param name="hashes">Null compares times instead of content.</param>
    /// <param name="recipe">Whatever else must be unchanged, such as the cmds.</param>
    /// <param name="root">Paths count from here, so that a project can be moved.</param>
    public SourceCheck(
        FileSet sources,
        FileSet generates,
        StateFile state,
        ContentHashes? hashes,
        string? recipe,
        string root
    )
    {
        (_files, _generates, _state, _hashes, _hasRecipe) = (
            sources.Files(),
            generates,
            state,
            hashes,
            recipe is not null
        );
        var fingerprint = new XxHash128();
        fingerprint.Append(Encoding.UTF8.GetBytes($"{(hashes is null ? "timestamp" : "checksum")}\0{recipe}\0"));
        foreach (var file in _files)
        {
            fingerprint.Append(MemoryMarshal.AsBytes(file.AsSpan(Folders.Contains(root, file) ? root.Length : 0)));
            fingerprint.Append([0, 0]);
        }
        if (hashes is not null)
            fingerprint.Append(MemoryMarshal.AsBytes(hashes.Of(_files).AsSpan()));
        _fingerprint = Convert.ToHexStringLower(fingerprint.GetCurrentHash());
    }

    public static long NewestChange(IEnumerable<string> files) =>
        files.Select(file => FileStamp.Of(file)?.Modified ?? 0).DefaultIfEmpty().Max();

    public bool IsFresh()
    {
        // Globs that find nothing are more likely mistyped than unchanged, though go-task trusts them.
        if (!_generates.IsComplete() || (_hasRecipe && _files.Count == 0))
            return false;
        var lastRun = _state.SuccessWith(_fingerprint);
        if (_hashes is not null)
            return lastRun is not null;
        // Like make, go-task trusts outputs that are newer than their sources even if it never built them.
        if (lastRun is null && (_hasRecipe || _state.Exists))
            return false;
        var built = Math.Max(lastRun ?? 0, NewestChange(_generates.Files()));
        return built > 0 && NewestChange(_files) <= built;
    }

    public string? MarkRunning() => _state.MarkRunning();

    public string? MarkSucceeded() => _state.MarkSucceeded(_fingerprint, _started);
}
