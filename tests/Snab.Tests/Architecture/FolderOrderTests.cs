using System.Reflection;
using System.Text.RegularExpressions;
using ArchUnitNET.Loader;

namespace Snab.Tests.Architecture;

/// <summary>A folder uses only those before it: in each project, and among the stages of the engine.</summary>
public class FolderOrderTests
{
    private const string Loose = "(loose)";

    /// <summary>A namespace, its assembly, and its folders in order. The files outside any folder come first.</summary>
    public static TheoryData<string, string, string> Orders =>
        new()
        {
            {
                "Snab.Core",
                "Snab.Core",
                "Diagnostics Model Platform Notation Http Yaml Processes Templates Shells Checking Freshness Loading Results Running Watching Auditing"
            },
            {
                "Snab.Core.Running",
                "Snab.Core",
                $"{Loose} Binding Output Scheduling Preparing Admitting Resolving Services Skipping Executing Explaining"
            },
            {
                "Snab.Cli",
                "snab",
                "Terminal CommandTree Invoking Help Runs Explaining Results Completion Docs Install Packing Builtins Interactive Server Mcp GoTask Application"
            },
        };

    [Theory]
    [MemberData(nameof(Orders))]
    public void A_folder_uses_only_those_before_it(string space, string assembly, string folders)
    {
        var order = folders.Split(' ');
        var files = SourceFiles(space).Where(file => file.Folder != Loose || order.Contains(Loose)).ToList();
        // A folder that is left out of the order would not be checked.
        Assert.Equal(order.Order(), files.Select(file => file.Folder).Distinct().Order());

        int PlaceOf(string name)
        {
            if (!name.StartsWith(space + ".", StringComparison.Ordinal))
                return -1;
            var place = Array.IndexOf(order, name[(space.Length + 1)..].Split('.')[0]);
            return place >= 0 ? place : Array.IndexOf(order, Loose);
        }

        var uses = CompiledUses(assembly)
            .Concat(WrittenUses(space, files))
            .Where(use => PlaceOf(use.User) >= 0)
            .ToList();
        Assert.Contains(uses, use => PlaceOf(use.Used) >= 0);
        Assert.Empty(uses.Where(use => PlaceOf(use.Used) > PlaceOf(use.User)).Distinct().ToList());
    }

    [Fact]
    public void Only_one_file_asks_which_system_this_is()
    {
        var files = Directory.GetFiles(Repository.PathOf("src"), "*.cs", SearchOption.AllDirectories);
        var asking = files.Where(file => Regex.IsMatch(File.ReadAllText(file), @"OperatingSystem\.Is|IsOSPlatform"));
        Assert.Equal(["ThisSystem.cs"], asking.Select(Path.GetFileName));
    }

    private static IEnumerable<(string User, string Used)> CompiledUses(string assembly)
    {
        var types = new ArchLoader().LoadAssembly(Assembly.Load(assembly)).Build().Types;
        return types.SelectMany(type => type.Dependencies, (type, use) => (type.FullName, use.Target.FullName));
    }

    // A constant leaves no trace in the compiled code that uses it, and a global using leaves none in the file.
    private static List<(string User, string Used)> WrittenUses(string space, List<SourceFile> files)
    {
        var constants = files
            .SelectMany(ConstantsOf, (file, name) => (Name: name, file.Folder))
            .ToLookup(one => one.Name, one => one.Folder);
        List<(string, string)> uses = [];
        foreach (var (folder, path, text) in files)
        {
            var named = Regex.Matches(text, $@"\b{Regex.Escape(space)}\.(\w+)").Select(match => match.Groups[1].Value);
            var owners = Regex
                .Matches(text, @"\b(?=([A-Z]\w+\.[A-Z]\w+))")
                .SelectMany(match => constants[match.Groups[1].Value]);
            uses.AddRange(
                named.Concat(owners).Select(used => ($"{space}.{folder}.{Path.GetFileName(path)}", $"{space}.{used}"))
            );
        }
        return uses;
    }

    /// <summary>Such as <c>Secrets.MinLength</c>.</summary>
    private static IEnumerable<string> ConstantsOf(SourceFile file) =>
        from type in Regex.Split(file.Text, @"^(?=internal )", RegexOptions.Multiline)
        let name = Regex.Match(type, @"^internal .*?(?:class|record|struct) (\w+)").Groups[1].Value
        from constant in Regex.Matches(type, @"public const \S+ (\w+)")
        select $"{name}.{constant.Groups[1].Value}";

    private static IEnumerable<SourceFile> SourceFiles(string space)
    {
        var parts = space.Split('.');
        var root = Repository.PathOf(Path.Join(["src", $"{parts[0]}.{parts[1]}", .. parts[2..]]));
        foreach (var path in Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories))
        {
            var steps = Path.GetRelativePath(root, path).Split(Path.DirectorySeparatorChar);
            yield return new SourceFile(steps.Length == 1 ? Loose : steps[0], path, File.ReadAllText(path));
        }
    }

    private sealed record SourceFile(string Folder, string Path, string Text);
}
