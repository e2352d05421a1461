using Snab.Core.Platform;

namespace Snab.Core.Freshness;

/// <summary>The folder from which a task's files are named, so that a moved project or a clone gives the same names.</summary>
/// <param name="Outer">The folder of the root file. It differs from <paramref name="Folder"/> for a sub-project's task.</param>
internal sealed record ProjectRoot(string Folder, string Outer)
{
    private const string Mark = "\0<root>";

    /// <summary>The folder that a result's files must lie in.</summary>
    public string Boundary => Folders.Contains(Outer, Folder) ? Outer : Folder;

    /// <summary>How a text may name a folder. The top of the file system is the same everywhere, and has no spelling.</summary>
    public static string[] SpellingsOf(string folder)
    {
        if (Path.GetDirectoryName(folder) is null)
            return [];
        // Windows paths also come quoted, and with slashes.
        return ThisSystem.IsWindows ? [folder, folder.Replace(@"\", @"\\"), folder.Replace('\\', '/')] : [folder];
    }

    /// <summary>How a file may name the project, also through links.</summary>
    public string[] Spellings() => [.. SpellingsOf(Boundary).Union(SpellingsOf(Links.Resolve(Boundary)))];

    /// <summary>The text with a mark wherever it names one of the two folders.</summary>
    public string Marked(string text)
    {
        text = Marked(text, Folder, Mark);
        return Folders.Contains(Folder, Outer) ? text : Marked(text, Outer, $"{Mark}/{FileNames.From(Folder, Outer)}");
    }

    /// <summary>A name from <see cref="Folder"/>, as the user knows it from the root file's folder.</summary>
    public string Shown(string name) => Folder == Outer ? name : FileNames.From(Outer, Path.GetFullPath(name, Folder));

    /// <summary>A neighbour of the project moves with it. A file of the system, such as /usr/include/stdio.h, does not.</summary>
    public ReadOnlySpan<char> NameOf(string path) =>
        Folders.Contains(Folder, path) || IsNeighbour(path) ? FileNames.SpanFrom(Folder, path) : path;

    private bool IsNeighbour(string path) =>
        Folders.Upward(Folder).Any(above => Path.GetDirectoryName(above) is not null && Folders.Contains(above, path));

    private static string Marked(string text, string folder, string mark)
    {
        static bool IsInName(char c) => char.IsLetterOrDigit(c) || c is '_' or '-' or '.';

        foreach (var spelling in SpellingsOf(folder))
        {
            for (var at = 0; (at = text.IndexOf(spelling, at, StringComparison.Ordinal)) >= 0; at++)
            {
                var end = at + spelling.Length;
                // In a project at /app, out/app is another file, but -I/app is that folder.
                var followsOption = at > 1 && text[at - 2] == '-';
                var continuesName = at > 0 && IsInName(text[at - 1]) && !followsOption;
                if (!continuesName && !(end < text.Length && IsInName(text[end])))
                    text = text[..at] + mark + text[end..];
            }
        }
        return text;
    }
}
