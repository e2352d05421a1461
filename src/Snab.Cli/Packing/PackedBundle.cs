using System.IO.Compression;
using System.IO.Hashing;
using Snab.Cli.Application;
using Snab.Core.Diagnostics;
using Snab.Core.Native;
using Snab.Core.Storage;

namespace Snab.Cli.Packing;

/// <summary>The bundle inside this executable, if it is a packed one.</summary>
internal static class PackedBundle
{
    /// <summary>On Linux this stays the running file even when an update has replaced it.</summary>
    public static string OwnExecutable =>
        OperatingSystem.IsLinux() && File.Exists("/proc/self/exe") ? "/proc/self/exe" : Environment.ProcessPath ?? "";

    /// <summary>Extracts the files on the first run. Null for plain snab.</summary>
    public static Identity? Unpack()
    {
        if (PackTrailer.Read(OwnExecutable) is not { } trailer)
            return null;
        var key = Convert.ToHexStringLower(trailer.Hash);
        try
        {
            if (UserCache.Root is { } cache)
                return Unpack(trailer, Path.Join(cache, "bundles"), key);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // The home folder cannot be written to, as is common in containers.
        }
        return Unpack(trailer, PrivateTemporaryFolder(), key);
    }

    /// <summary>Refuses an entry that would land outside the folder.</summary>
    public static void Extract(byte[] archive, string folder)
    {
        using var zip = new ZipArchive(new MemoryStream(archive));
        if (
            zip.Entries.FirstOrDefault(entry => !Folders.Contains(folder, Path.GetFullPath(entry.FullName, folder))) is
            { } stray
        )
            throw Damaged($"'{stray.FullName}' would be written outside its folder");
        zip.ExtractToDirectory(folder);
    }

    private static Identity Unpack(PackTrailer trailer, string parent, string key)
    {
        var folder = Path.Join(parent, key);
        if (Open(folder) is { } present)
            return present;
        using var own = File.OpenHandle(OwnExecutable, share: FileShare.ReadWrite | FileShare.Delete);
        var archive = new byte[trailer.ArchiveLength];
        if (
            RandomAccess.Read(own, archive, trailer.ArchiveStart) != archive.Length
            || !XxHash128.Hash(archive).AsSpan().SequenceEqual(trailer.Hash)
        )
            throw Damaged("its files do not match their checksum");

        UserCache.CreatePrivateFolder(Path.GetDirectoryName(parent)!);
        UserCache.CreatePrivateFolder(parent);
        var staging = Path.Join(parent, $".{key}-{Path.GetRandomFileName()}");
        UserCache.CreatePrivateFolder(staging);
        try
        {
            Extract(archive, staging);
            // What a cleaner of old files has left of an earlier extraction.
            if (Directory.Exists(folder) && Open(folder) is null)
                Directory.Delete(folder, recursive: true);
            Directory.Move(staging, folder);
        }
        catch (IOException) when (Open(folder) is not null)
        {
            // Another run got there first.
        }
        finally
        {
            if (Directory.Exists(staging))
                Directory.Delete(staging, recursive: true);
        }
        return Open(folder) ?? throw Damaged("it names no file");
    }

    private static Identity? Open(string folder)
    {
        var manifest = Path.Join(folder, PackTrailer.ManifestName);
        return
            File.Exists(manifest)
            && File.ReadAllText(manifest).Split('\n', 2) is [var name, var relative]
            && Path.Join(folder, PackTrailer.FilesFolder, relative) is var file
            && File.Exists(file)
            ? new Identity(name, Path.GetFullPath(file))
            : null;
    }

    // Anyone can write to the temporary folder, so one that is not ours alone is not trusted.
    private static string PrivateTemporaryFolder()
    {
        if (!OperatingSystem.IsLinux())
            return Path.Join(Path.GetTempPath(), "snab-bundles");
        var folder = Path.Join(Path.GetTempPath(), $"snab-{Libc.geteuid()}");
        UserCache.CreatePrivateFolder(folder);
        var info = new DirectoryInfo(folder);
        return
            info.LinkTarget is null
            && FileStamp.Of(folder)?.Owner == Libc.geteuid()
            && info.UnixFileMode == (AtomicFile.Private | UnixFileMode.UserExecute)
            ? Path.Join(folder, "bundles")
            : throw new SnabException(
                FailureKind.Other,
                $"{folder} is not private to you, so nothing is unpacked there",
                mend: "set HOME or XDG_CACHE_HOME to a folder that you can write to"
            );
    }

    private static SnabException Damaged(string reason) =>
        new(FailureKind.Other, $"this executable is damaged: {reason}", mend: "get a new copy of it");
}
