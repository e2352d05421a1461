using Snab.Core.Platform;
using static Snab.Core.Templates.Functions.Function;

namespace Snab.Core.Templates.Functions;

/// <summary>Go's <c>path</c> and <c>filepath</c>, which work on the text alone.</summary>
internal static class PathFunctions
{
    public static readonly FunctionTable Table = new()
    {
        { "base", 1, a => Base(a.Text(0)) },
        { "dir", 1, a => Dir(a.Text(0)) },
        { "clean", 1, a => Clean(a.Text(0)) },
        { "ext", 1, a => Extension(a.Text(0)) },
        { "isAbs", 1, a => a.Text(0).StartsWith('/') },
        { "osBase", 1, a => Native(Base, a.Text(0)) },
        { "osDir", 1, a => Native(Dir, a.Text(0)) },
        { "osClean", 1, a => Native(Clean, a.Text(0)) },
        { "osExt", 1, a => Native(Extension, a.Text(0)) },
        { "osIsAbs", 1, a => Path.IsPathFullyQualified(a.Text(0)) },
        { "toSlash ToSlash", 1, a => ToSlash(a.Text(0)) },
        { "fromSlash FromSlash", 1, a => Native(path => path, a.Text(0)) },
        {
            "joinPath",
            0,
            Any,
            a => string.Join('/', a.Texts.Where(part => part != "")) is not "" and var path ? Native(Clean, path) : ""
        },
        { "relPath", 2, a => Relative(a.Text(0), a.Text(1)) },
        { "absPath", 1, a => Native(Clean, Path.Combine(Folders.Current, a.Text(0))) },
    };

    public static string Clean(string path)
    {
        List<string> kept = [];
        var isRooted = path.StartsWith('/');
        foreach (var part in path.Split('/').Where(part => part is not ("" or ".")))
        {
            if (part == ".." && kept is [.., not ".."])
                kept.RemoveAt(kept.Count - 1);
            else if (part != ".." || !isRooted)
                kept.Add(part);
        }
        return isRooted ? "/" + string.Join('/', kept)
            : kept.Count == 0 ? "."
            : string.Join('/', kept);
    }

    private static string Base(string path) =>
        path == "" ? "."
        : path.TrimEnd('/') is not "" and var trimmed ? trimmed[(trimmed.LastIndexOf('/') + 1)..]
        : "/";

    private static string Dir(string path) => Clean(path[..(path.LastIndexOf('/') + 1)]);

    private static string Extension(string path) =>
        path.LastIndexOf('.') is var dot && dot > path.LastIndexOf('/') ? path[dot..] : "";

    private static string Relative(string from, string to) =>
        Path.IsPathRooted(from) == Path.IsPathRooted(to)
            ? Native(Clean, Path.GetRelativePath(Native(Clean, from), Native(Clean, to)))
            : throw new TemplateException($"cannot make {to} relative to {from}");

    private static string ToSlash(string path) => path.Replace(Path.DirectorySeparatorChar, '/');

    private static string Native(Func<string, string> change, string path) =>
        change(ToSlash(path)).Replace('/', Path.DirectorySeparatorChar);
}
