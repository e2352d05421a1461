using System.Diagnostics;
using Snab.Core.Platform;

namespace Snab.Tests.Files;

/// <summary>A folder of awkward names. bash makes and removes it, since .NET cannot spell those that are not UTF-8.</summary>
internal sealed class RandomTree : IDisposable
{
    private readonly TempFolder _temp = new();

    public RandomTree(Random random, string[] folderNames, string[] fileNames, int fileCount)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "other systems refuse some of the names");
        for (var i = 0; i < fileCount; i++)
        {
            var folders = random.GetItems(folderNames, random.Next(4));
            Files.Add(string.Join('/', [.. folders, random.Pick(fileNames)]));
            for (var depth = 1; depth <= folders.Length; depth++)
                Folders.Add(string.Join('/', folders[..depth]));
        }
        Files.ExceptWith(Folders);
        Bash($"mkdir -p -- {Quoted(Folders)}; touch {Quoted(Files.Select(file => "./" + file))}");
    }

    public string Root => _temp.Root;

    public SortedSet<string> Files { get; } = new(StringComparer.Ordinal);

    public SortedSet<string> Folders { get; } = new(StringComparer.Ordinal) { "." };

    public static string Quoted(params IEnumerable<string> words) =>
        string.Join(' ', words.Select(word => $"'{word.Replace("'", @"'\''")}'"));

    /// <summary>The paths that a program printed with a zero byte after each, sorted and without repeats.</summary>
    public static List<string> PathsIn(string output) =>
        [.. output.Split('\0', StringSplitOptions.RemoveEmptyEntries).Distinct().Order(StringComparer.Ordinal)];

    public List<string> Relative(List<string> paths) => paths.ConvertAll(path => path[(Root.Length + 1)..]);

    public string Bash(string script)
    {
        var start = new ProcessStartInfo(Programs.Require("bash"), ["--norc", "-c", "eval \"$(cat)\""])
        {
            WorkingDirectory = Root,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        start.Environment.Clear();
        start.Environment["PATH"] = Environment.GetEnvironmentVariable("PATH");
        start.Environment["LC_ALL"] = "C.UTF-8";
        start.Environment["GIT_CONFIG_NOSYSTEM"] = "1";
        using var bash = Process.Start(start)!;
        bash.StandardInput.BaseStream.Write(OsText.Encode(script));
        bash.StandardInput.Close();
        var output = new MemoryStream();
        bash.StandardOutput.BaseStream.CopyTo(output);
        bash.WaitForExit();
        Assert.Equal(0, bash.ExitCode);
        return OsText.Decode(output.ToArray());
    }

    public void Dispose()
    {
        Bash("shopt -s dotglob; rm -rf -- ./*");
        _temp.Dispose();
    }
}
