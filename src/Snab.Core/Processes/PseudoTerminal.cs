using System.Runtime.InteropServices;
using Snab.Core.Platform;

namespace Snab.Core.Processes;

/// <summary>Takes a pipe's place where a cmd's output goes on to a terminal, so that its tools keep their colours.</summary>
internal static unsafe partial class PseudoTerminal
{
    private const int ReadWrite = 2;

    /// <summary>Returns the end to read from and the end for the cmd. Null when the system has none left.</summary>
    public static (int ReadEnd, int WriteEnd)? Open()
    {
        var flags = ReadWrite | Abi.NoControllingTerminal;
        var outer = Libc.Open("/dev/ptmx", flags);
        if (outer < 0)
            return null;
        var name = stackalloc byte[128];
        var isReady = grantpt(outer) == 0 && unlockpt(outer) == 0 && ptsname_r(outer, name, 128) == 0;
        var inner = isReady ? Libc.Open(Marshal.PtrToStringUTF8((nint)name)!, flags) : -1;
        if (inner < 0)
        {
            _ = Libc.close(outer);
            return null;
        }
        var size = stackalloc ushort[4];
        if (Libc.ioctl(1, Abi.GetWindowSize, size) == 0 || Libc.ioctl(2, Abi.GetWindowSize, size) == 0)
            _ = Libc.ioctl(inner, Abi.SetWindowSize, size);
        // With OPOST each newline would get a carriage return, which a replay into a pipe must not have.
        var settings = stackalloc byte[256];
        _ = Libc.tcgetattr(inner, settings);
        settings[Abi.OutputFlagsAt] &= 0xFE;
        _ = Libc.tcsetattr(inner, 0, settings);
        return (outer, inner);
    }

    [LibraryImport("libc")]
    private static partial int grantpt(int descriptor);

    [LibraryImport("libc")]
    private static partial int unlockpt(int descriptor);

    [LibraryImport("libc")]
    private static partial int ptsname_r(int descriptor, byte* name, nuint size);
}
