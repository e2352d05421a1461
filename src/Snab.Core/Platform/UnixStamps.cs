using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Snab.Core.Platform;

/// <summary>Asks Linux or macOS about a file.</summary>
internal static unsafe partial class UnixStamps
{
    private const long Second = 1_000_000_000;

    [SkipLocalsInit]
    public static FileStamp? Of(string path)
    {
        var bytes = path.Length < 1024 ? stackalloc byte[(path.Length * 3) + 1] : new byte[(path.Length * 3) + 1];
        bytes[OsText.Encode(path, bytes)] = 0;
        RuntimeStatus s;
        fixed (byte* name = bytes)
        {
            if (RuntimeStat(name, &s) != 0)
                return null;
        }
        var modified = (s.ModifiedSeconds * Second) + s.ModifiedRest;
        var changed = (s.ChangedSeconds * Second) + s.ChangedRest;
        return new(s.Size, modified, changed, s.Inode, s.Device, s.Owner, IsFolder: (s.Mode & 0xF000) == 0x4000);
    }

    // What .NET's own file classes call. Unlike stat, it has one name and one layout on every Unix, libc and processor.
    [LibraryImport("libSystem.Native", EntryPoint = "SystemNative_Stat")]
    private static partial int RuntimeStat(byte* path, RuntimeStatus* status);

    /// <summary><c>FileStatus</c> of the runtime's pal_io.h, with room to grow.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct RuntimeStatus
    {
        [FieldOffset(4)]
        public int Mode;

        [FieldOffset(8)]
        public uint Owner;

        [FieldOffset(16)]
        public long Size;

        [FieldOffset(40)]
        public long ModifiedSeconds;

        [FieldOffset(48)]
        public long ModifiedRest;

        [FieldOffset(56)]
        public long ChangedSeconds;

        [FieldOffset(64)]
        public long ChangedRest;

        [FieldOffset(88)]
        public ulong Device;

        [FieldOffset(104)]
        public ulong Inode;
    }
}
