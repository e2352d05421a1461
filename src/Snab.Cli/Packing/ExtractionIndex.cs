using System.Globalization;

namespace Snab.Cli.Packing;

/// <summary>
/// Lists what was extracted, so that a start can tell without the archive that nothing is missing. Each line has fields
/// that end with a NUL, and ends with one more. The first has the executable, the program's name and its task file. Each
/// other has a folder, its change time when its files were last seen (or 0), and those files.
/// </summary>
internal sealed class ExtractionIndex
{
    private const string FileName = "index";
    private const string LineEnd = "\0\0";
    private const string NeverSeen = "0";

    // A second change within one tick of the file system's clock would leave the time as it is.
    private const long NanosecondsToSettle = 2_000_000_000;

    // Looking at fewer files is quicker than saving the index.
    private const int FilesWorthSaving = 100;

    private readonly string _root;
    private readonly string[] _header;
    private readonly string[][] _folders;

    private ExtractionIndex(string root, string[] header, string[][] folders) =>
        (_root, _header, _folders) = (root, header, folders);

    /// <summary>The executable that last extracted files here.</summary>
    public string Executable => _header[0];

    public string Name => _header[1];

    public string TaskFile => Path.GetFullPath(_header[2], _root);

    /// <param name="files">Paths from the root, with slashes.</param>
    public static ExtractionIndex Create(string root, string name, string taskFile, IEnumerable<string> files)
    {
        var folders = files
            .GroupBy(file => "./" + file[..(file.LastIndexOf('/') + 1)], file => file[(file.LastIndexOf('/') + 1)..])
            .Select(folder => (string[])[folder.Key, NeverSeen, .. folder]);
        return new(root, [Environment.ProcessPath ?? PackedBundle.OwnExecutable, name, taskFile], [.. folders]);
    }

    /// <summary>Null when there is none, or it is damaged.</summary>
    public static ExtractionIndex? Read(string root)
    {
        var bytes = FileBytes.Tail(Path.Join(root, FileName), int.MaxValue) ?? [];
        var text = Encoding.UTF8.GetString(bytes);
        if (!text.EndsWith(LineEnd, StringComparison.Ordinal))
            return null;
        var lines = Array.ConvertAll(text[..^LineEnd.Length].Split(LineEnd), line => line.Split('\0'));
        var isSound = lines.Length > 1 && Array.TrueForAll(lines, fields => fields.Length >= 3);
        return isSound ? new(root, lines[0], lines[1..]) : null;
    }

    /// <summary>Looks at the files of each folder that has changed, as it does when one of them is removed.</summary>
    public bool HasEveryFile()
    {
        var settledBefore = FileStamp.Now - NanosecondsToSettle;
        var newlySeen = 0;
        foreach (var fields in _folders)
        {
            var folder = Path.Join(_root, fields[0]);
            var changed = FileStamp.Of(folder)?.Changed ?? 0;
            var stamp = changed.ToString(CultureInfo.InvariantCulture);
            if (changed != 0 && stamp == fields[1])
                continue;
            var files = fields[2..];
            if (Array.Exists(files, file => FileStamp.Of(folder + file) is null))
                return false;
            if (changed == 0 || changed >= settledBefore)
                continue;
            fields[1] = stamp;
            newlySeen += files.Length;
        }
        // If that fails, the next start looks at the files again.
        if (newlySeen >= FilesWorthSaving)
            Unless.Refused(Save);
        return true;
    }

    public void Save()
    {
        var lines = _folders.Prepend(_header).Select(fields => string.Join('\0', fields) + LineEnd);
        AtomicFile.Write(Path.Join(_root, FileName), Encoding.UTF8.GetBytes(string.Concat(lines)), AtomicFile.Private);
    }
}
