using System.Runtime.InteropServices;

namespace Snab.Core.Platform;

internal static partial class ThisProgram
{
    private const string CommandLine = "/proc/self/cmdline";

    /// <summary>The name under which it was started, which is a link's and not its target's.</summary>
    public static string CalledAs
    {
        get
        {
            const nuint ExecutedFileName = 31;
            var path = ThisSystem.IsLinux
                ? Marshal.PtrToStringUTF8(getauxval(ExecutedFileName))
                : Environment.GetCommandLineArgs()[0];
            return (ThisSystem.IsWindows ? Path.GetFileNameWithoutExtension(path) : Path.GetFileName(path)) ?? "";
        }
    }

    /// <summary>Its command line as it was given, with the program's name and any bytes that are not UTF-8.</summary>
    public static string[] Words =>
        field ??= File.Exists(CommandLine)
            ? OsText.Decode(File.ReadAllBytes(CommandLine)).Split('\0')[..^1]
            : Environment.GetCommandLineArgs();

    [LibraryImport("libc")]
    private static partial nint getauxval(nuint type);
}
