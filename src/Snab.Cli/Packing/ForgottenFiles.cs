using System.Text.RegularExpressions;

namespace Snab.Cli.Packing;

/// <summary>Finds what a file names under its own folder that a packed program would lack.</summary>
internal static partial class ForgottenFiles
{
    /// <summary>Only what exists now counts, since a cmd may name a file that it makes.</summary>
    public static IEnumerable<string> Find(Bundle bundle, List<string> packed) =>
        bundle
            .SourcePaths.Where(File.Exists)
            .SelectMany(source => NamedIn(source, bundle.Folder))
            .Where(path => Path.Exists(path) && !packed.Exists(file => file == path || Folders.Contains(path, file)))
            .Distinct();

    // The text is searched, since such a path may stand in a variable or a shell_rc as well as in a cmd.
    private static IEnumerable<string> NamedIn(string source, string rootFolder)
    {
        var lines = File.ReadLines(source).Where(line => !line.TrimStart().StartsWith('#'));
        foreach (var found in lines.SelectMany(line => PathUnderFolder().Matches(line)))
        {
            var folder = found.Groups["name"].Value == "ROOT_DIR" ? rootFolder : Path.GetDirectoryName(source)!;
            yield return Path.TrimEndingDirectorySeparator(Path.GetFullPath(found.Groups["path"].Value, folder));
        }
    }

    [GeneratedRegex("""\b(?<name>snabfileDir|ROOT_DIR|TASKFILE_DIR)\s*-?}}["']?/+["']?(?<path>[\w.@+-][\w.@+/-]*)""")]
    private static partial Regex PathUnderFolder();
}
