using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Snab.Core.Platform;

/// <summary>
/// Tells other runs that a file or folder is in use. The system withdraws a claim when its process ends, even by a
/// kill, so what nobody claims can be cleared away.
/// </summary>
internal sealed partial class FileLock(SafeFileHandle? handle) : IDisposable
{
    private const int SharedLock = 1;
    private const int ExclusiveLock = 2;
    private const int WithoutWaiting = 4;

    // Windows cannot lock a folder, but it refuses to delete a file that is open.
    private const string WindowsMarker = ".in-use";

    /// <summary>Claims it along with other runs. Null when it is gone.</summary>
    public static FileLock? Shared(string path) => Take(path, SharedLock);

    /// <summary>Waits until no other run claims it, where the system can. Null when it is gone.</summary>
    public static FileLock? Exclusive(string path) => ThisSystem.IsWindows ? new(null) : Take(path, ExclusiveLock);

    /// <summary>Makes the file if need be, and leaves a note in it for other runs. Null while another run has it.</summary>
    public static FileLock? TryExclusive(string path, byte[] note)
    {
        const int SharingViolation = unchecked((int)0x80070020);
        SafeFileHandle file;
        try
        {
            file = File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read | FileShare.Delete);
        }
        catch (IOException e) when (e.HResult == SharingViolation)
        {
            return null;
        }
        var isBusy =
            !ThisSystem.IsWindows
            && flock((int)file.DangerousGetHandle(), ExclusiveLock | WithoutWaiting) != 0
            && Libc.Errno == Abi.TryAgain;
        if (!isBusy)
            RandomAccess.Write(file, note, 0);
        // The run that had the lock removes the file, and then this handle locks nothing.
        if (!isBusy && FileBytes.Tail(path, int.MaxValue).AsSpan().StartsWith(note))
            return new FileLock(file);
        file.Dispose();
        return null;
    }

    /// <summary>Null when a run claims it, and when that cannot be told.</summary>
    public static FileLock? IfUnused(string path)
    {
        if (ThisSystem.IsWindows)
            return IsUnusedOnWindows(path) ? new(null) : null;
        var descriptor = Open(path);
        if (descriptor < 0)
            return null;
        var fileLock = new FileLock(new SafeFileHandle(descriptor, ownsHandle: true));
        if (flock(descriptor, ExclusiveLock | WithoutWaiting) == 0)
            return fileLock;
        fileLock.Dispose();
        return null;
    }

    public void Dispose() => handle?.Dispose();

    private static FileLock? Take(string path, int kind)
    {
        if (ThisSystem.IsWindows)
            return TakeOnWindows(path);
        if (FileStamp.Of(path) is not { } before)
            return Path.Exists(path) ? new(null) : null;
        var descriptor = Open(path);
        // On a file system without locks this fails. So does IfUnused, and nothing is cleared away there.
        while (descriptor >= 0 && flock(descriptor, kind) != 0 && Libc.Errno == Libc.Interrupted) { }
        var fileLock = new FileLock(descriptor < 0 ? null : new SafeFileHandle(descriptor, ownsHandle: true));
        // The run that was waited for may have removed it.
        if (FileStamp.Of(path)?.Inode == before.Inode)
            return fileLock;
        fileLock.Dispose();
        return null;
    }

    // Opening a pipe would wait.
    private static int Open(string path) => Libc.Open(path, Abi.WithoutBlocking);

    private static FileLock? TakeOnWindows(string path)
    {
        if (!Directory.Exists(path))
            return File.Exists(path) ? new(null) : null;
        var marker = Path.Join(path, WindowsMarker);
        return new(File.OpenHandle(marker, FileMode.OpenOrCreate, FileAccess.Read, FileShare.ReadWrite));
    }

    // A file that is held open there cannot be renamed, so its age must tell.
    private static bool IsUnusedOnWindows(string path)
    {
        if (!Directory.Exists(path))
            return File.GetLastWriteTimeUtc(path) < DateTime.UtcNow.AddHours(-1);
        return Unless.Refused(() => File.Delete(Path.Join(path, WindowsMarker))) is null;
    }

    [LibraryImport("libc", SetLastError = true)]
    private static partial int flock(int descriptor, int operation);
}
