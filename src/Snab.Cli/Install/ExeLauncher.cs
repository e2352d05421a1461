using System.Buffers.Binary;
using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Snab.Cli.Install;

/// <summary>
/// The launcher on Windows, where no script passes every argument whole. It is a copy of snab's executable, then these
/// fields with a NUL between them, their length (4 bytes, little-endian) and <see cref="Launchers.Mark"/>.
/// </summary>
/// <param name="SnabPaths">Where snab was. The copy hands over to it, so that an update applies.</param>
internal sealed record ExeLauncher(string Name, string TaskFile, IReadOnlyList<string> SnabPaths)
{
    private const int FileIsGone = 66;
    private const string FolderVariable = "SNAB_LAUNCHER_DIR";

    /// <summary>The folder of the launcher that was asked to uninstall, if one was.</summary>
    public static string? CalledFolder => Folders.FromVariable(FolderVariable);

    /// <summary>Null for any other file.</summary>
    public static ExeLauncher? Read(string path)
    {
        var mark = Encoding.UTF8.GetBytes(Launchers.Mark);
        var endSize = sizeof(int) + mark.Length;
        if (FileBytes.Tail(path, endSize) is not { } end || end.Length < endSize || !end.AsSpan().EndsWith(mark))
            return null;
        var length = BinaryPrimitives.ReadInt32LittleEndian(end);
        if (length is <= 0 or > 1 << 20 || FileBytes.Tail(path, length + endSize) is not { } bytes)
            return null;
        return Encoding.UTF8.GetString(bytes.AsSpan(..^endSize)).Split('\0') is [var name, var file, .. var paths]
            ? new(name, file, paths)
            : null;
    }

    /// <summary>A program that is running, as when it uninstalls itself, can be moved but not deleted.</summary>
    public static void Remove(string path)
    {
        if (Unless.Refused(() => File.Delete(path)) is not null)
            AtomicFile.Abandon(path);
    }

    public void Write(string path)
    {
        var fields = Encoding.UTF8.GetBytes(string.Join('\0', [Name, TaskFile, .. SnabPaths]));
        var length = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32LittleEndian(length, fields.Length);
        byte[] content =
        [
            .. OwnProgram(Path.GetDirectoryName(path)!),
            .. fields,
            .. length,
            .. Encoding.UTF8.GetBytes(Launchers.Mark),
        ];
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        try
        {
            AtomicFile.Write(path, content);
        }
        catch (IOException) when (Read(path) is not null)
        {
            Remove(path);
            AtomicFile.Write(path, content);
        }
    }

    /// <summary>Returns the exit code, or null when snab is gone and this copy is to do the work itself.</summary>
    public int? HandOver(IReadOnlyList<string> words)
    {
        if (!File.Exists(TaskFile))
        {
            Streams.Error.TryWrite($"{Launchers.FileGone(Name, TaskFile)} {Environment.ProcessPath}\n");
            return FileIsGone;
        }
        if (words.Contains("uninstall"))
            Environment.SetEnvironmentVariable(FolderVariable, Path.GetDirectoryName(Environment.ProcessPath));
        // The console gives Ctrl-C to snab too, which decides when the run is over.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
        using var quit = PosixSignalRegistration.Create(PosixSignal.SIGQUIT, signal => signal.Cancel = true);
        var onPath = InstallPlaces.SearchPath.Select(folder => Path.Join(folder, "snab.exe"));
        if (SnabPaths.Concat(onPath).FirstOrDefault(IsSnab) is not { } snab)
            return null;
        try
        {
            using var process = Process.Start(snab, [Launchers.Flag, Name, TaskFile, .. words]);
            process.WaitForExit();
            return process.ExitCode;
        }
        catch (Win32Exception e)
        {
            throw new StartException(snab, Marshal.GetPInvokeErrorMessage(e.NativeErrorCode));
        }
    }

    // A launcher in snab's place would start itself for ever.
    private static bool IsSnab(string path) => File.Exists(path) && Read(path) is null;

    /// <summary>Where snab needs .NET, its executable only names snab.dll by a relative path, which the copy needs anew.</summary>
    private static byte[] OwnProgram(string folder)
    {
        const int RoomForPath = 1024;
        var program = File.ReadAllBytes(Environment.ProcessPath!);
        var library = Path.Join(AppContext.BaseDirectory, "snab.dll");
        if (!File.Exists(library))
            return program;
        var relative = Path.GetRelativePath(Path.GetDirectoryName(Environment.ProcessPath)!, library);
        int PlaceOf(string path) =>
            program.AsSpan().IndexOf(Encoding.UTF8.GetBytes(path.PadRight(RoomForPath, '\0')).AsSpan(0, RoomForPath));
        var at = Math.Max(PlaceOf(relative), PlaceOf(relative.Replace('\\', '/')));
        var fromCopy = Path.GetRelativePath(folder, library);
        if (
            at < 0
            || Path.IsPathRooted(fromCopy)
            || !Encoding.UTF8.TryGetBytes(fromCopy + '\0', program.AsSpan(at, RoomForPath), out _)
        )
            throw new Refusal(
                $"this snab needs .NET, and a launcher in {folder} could not find it",
                "run snab.exe with a --bin-dir on its own drive, or use the native snab from a release"
            );
        return program;
    }
}
