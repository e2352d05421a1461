using System.IO.Hashing;

namespace Snab.Cli.Packing;

/// <summary>The bundle inside this executable, if it is a packed one.</summary>
internal static class PackedBundle
{
    // Held until the process ends, so that no other run prunes the files.
    private static FileLock? _inUse;

    /// <summary>
    /// On Linux this stays the running file even when an update has replaced it. It goes through a descriptor, since
    /// under qemu a stat of <c>/proc/self/exe</c> describes qemu.
    /// </summary>
    public static string OwnExecutable =>
        field ??=
            ThisSystem.IsLinux && Libc.Open("/proc/self/exe") is >= 0 and var descriptor
                ? "/proc/self/fd/" + descriptor
                : Environment.ProcessPath ?? "";

    /// <summary>Extracts the files that are not there yet, or not any more. Null for plain snab.</summary>
    public static Identity? Unpack()
    {
        if (PackTrailer.Read(OwnExecutable) is not { } trailer)
            return null;
        // In a container the home folder often cannot be written to.
        if (
            UserCache.Root is { } cache
            && Unless.Unavailable(() => Unpack(trailer, Path.Join(cache, "bundles"))) is { } inCache
        )
            return inCache;
        try
        {
            return Unpack(trailer, Path.Join(PrivateFolder(), "bundles"));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw TempFiles.Unusable(e);
        }
    }

    private static Identity Unpack(PackTrailer trailer, string parent)
    {
        var folder = Path.GetFullPath(trailer.Key, parent);
        _inUse?.Dispose();
        while ((_inUse = FileLock.Shared(folder)) is null)
        {
            UserCache.CreateSection(parent);
            UserCache.CreatePrivateFolder(folder);
        }
        var extraction = new Extraction(folder);
        var whole = extraction.Open();
        var identity = whole ?? Complete(extraction, trailer);
        if (whole is null || OldExtractions.IsPruningDue(folder))
            Unless.Refused(() => OldExtractions.Prune(folder));
        return identity with { IsPacked = true };
    }

    private static Identity Complete(Extraction extraction, PackTrailer trailer)
    {
        try
        {
            return extraction.Complete(() => ReadArchive(trailer));
        }
        catch (InvalidDataException e)
        {
            throw new Refusal($"this executable is damaged: {e.Message}", "get a new copy of it");
        }
    }

    private static byte[] ReadArchive(PackTrailer trailer)
    {
        using var own = File.OpenHandle(OwnExecutable, share: FileShare.ReadWrite | FileShare.Delete);
        var archive = new byte[trailer.ArchiveLength];
        var isWhole = RandomAccess.Read(own, archive, trailer.ArchiveStart) == archive.Length;
        if (!isWhole || !XxHash128.Hash(archive).AsSpan().SequenceEqual(trailer.Hash))
            throw new InvalidDataException("its files do not match their checksum");
        return archive;
    }

    private static string PrivateFolder() =>
        PrivateTemporaryFolder.Find()
        ?? throw new Refusal(
            $"{PrivateTemporaryFolder.Location} is not private to you, so nothing is unpacked there",
            "set HOME or XDG_CACHE_HOME to a folder that you can write to"
        );
}
