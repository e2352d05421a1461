using System.Text.Json;
using Snab.Core.Platform;

namespace Snab.Core.Loading.Imports;

/// <summary>Which members of a workspace use which others, as their package.json files say.</summary>
internal sealed class PackageGraph
{
    private readonly Dictionary<string, List<string>> _namesUsedIn = [];
    private readonly Dictionary<string, string> _folderOfName = [];

    public PackageGraph(IEnumerable<Member> members)
    {
        foreach (var member in members)
            Read(member.Folder);
    }

    /// <summary>The folders of the packages that the package uses, directly or through others.</summary>
    public List<string> UsedBy(string folder)
    {
        List<string> folders = [folder];
        for (var i = 0; i < folders.Count; i++)
        {
            if (!_namesUsedIn.ContainsKey(folders[i]))
                Read(folders[i]);
            var names = _namesUsedIn.GetValueOrDefault(folders[i], []);
            folders.AddRange([.. names.Select(FolderOf).OfType<string>().Except(folders)]);
        }
        return folders[1..];
    }

    private string? FolderOf(string target) =>
        Path.IsPathRooted(target) ? target : _folderOfName.GetValueOrDefault(target);

    /// <summary>The package's name or its folder. The key may be an alias, as in <c>"ui": "file:../widgets"</c>.</summary>
    private static string TargetOf(JsonProperty dependency, string folder) =>
        dependency.Value.ToString().Split(':', 2) switch
        {
            ["file" or "link" or "portal", var path] => Folders.Resolve(path, folder),
            ["workspace", ['.', ..] path] => Folders.Resolve(path, folder),
            ["workspace", var alias] when alias.LastIndexOf('@') is > 0 and var at => alias[..at],
            _ => dependency.Name,
        };

    private void Read(string folder)
    {
        if (!File.Exists(Path.Join(folder, "package.json")))
            return;
        try
        {
            var text = TextFile.ReadKeepingBytes(Path.Join(folder, "package.json")).Text;
            using var package = JsonDocument.Parse(TextDecoding.Legible(text));
            var names = _namesUsedIn[folder] = [];
            foreach (var key in package.RootElement.EnumerateObject())
            {
                if (key.Name == "name")
                    _folderOfName.TryAdd(key.Value.ToString(), folder);
                else if (
                    key.Name is "dependencies" or "devDependencies" or "peerDependencies" or "optionalDependencies"
                )
                    names.AddRange(key.Value.EnumerateObject().Select(dependency => TargetOf(dependency, folder)));
            }
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            // The package manager cannot read such a file either, and will say so.
        }
    }
}
