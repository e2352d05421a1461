using Snab.Core.Freshness;

namespace Snab.Cli.Packing;

/// <summary>Decides which files go into a packed bundle.</summary>
internal static class PackedFiles
{
    /// <summary>The file, its includes and scripts, and what <c>files</c> and <c>--with</c> name. A <c>.env</c> file goes in only by its own name.</summary>
    public static List<string> Collect(Bundle bundle, IEnumerable<string> named, string output)
    {
        SortedSet<string> files = new(bundle.SourcePaths, StringComparer.Ordinal);
        files.UnionWith(bundle.ScriptFiles);
        var fromFlags = named.Select(path => (path, default(SourceSpan), bundle.Folder));
        var fromFile = bundle.PackedFiles.Select(entry => (entry.Path.Text, entry.Path.Span, entry.Folder));
        foreach (var (text, span, folder) in fromFlags.Concat(fromFile))
        {
            var path = Folders.Resolve(text, folder);
            if (File.Exists(path))
            {
                files.Add(path);
                continue;
            }
            var swept = Directory.Exists(path)
                ? [.. FilesUnder(new DirectoryInfo(path))]
                : new FileSet(folder, [new FileGlob(Glob.WithSlashes(text), IsExclusion: false)]).Files();
            if (swept.Count == 0)
                throw new SnabException(
                    span.File is null ? FailureKind.Usage : FailureKind.InvalidFile,
                    $"there is nothing to pack at '{text}'",
                    span,
                    "check the path"
                );
            foreach (var file in swept.Where(file => file != output && !AtomicFile.IsDraft(file)))
            {
                if (IsDotenv(file) || IsDotenv(File.ResolveLinkTarget(file, returnFinalTarget: true)?.Name ?? ""))
                    Streams.Error.TryWrite(
                        $"Left out {DiagnosticRenderer.ShortPath(file)}; name it with --with to pack it.\n"
                    );
                else
                    files.Add(file);
            }
        }
        return [.. files];
    }

    private static bool IsDotenv(string path) =>
        Path.GetFileName(path) is var name
        && (name.StartsWith(".env", StringComparison.Ordinal) || name.EndsWith(".env", StringComparison.Ordinal));

    private static IEnumerable<string> FilesUnder(DirectoryInfo folder) =>
        folder
            .EnumerateFileSystemInfos("*", new EnumerationOptions { AttributesToSkip = 0 })
            .Where(entry => entry.Name is not (".git" or ".snab" or ".task"))
            .Where(entry => entry is not DirectoryInfo { LinkTarget: not null })
            .SelectMany(entry => entry is DirectoryInfo inner ? FilesUnder(inner) : [entry.FullName]);
}
