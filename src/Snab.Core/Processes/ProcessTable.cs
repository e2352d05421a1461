using System.Globalization;
using System.Text;
using Snab.Core.Platform;

namespace Snab.Core.Processes;

/// <summary>Linux's list of processes, from <c>/proc</c>.</summary>
internal static class ProcessTable
{
    /// <summary>Whether snab's process group is the one that its terminal sends Ctrl-C to.</summary>
    public static bool IsInForeground => Read(Environment.ProcessId) is { } self && self.Group == self.ForegroundGroup;

    /// <summary>The live processes that are one of the roots, carry the mark, or descend from one that does. Parents come first.</summary>
    public static List<int> Descendants(HashSet<int> roots, string mark, bool includesDaemons)
    {
        if (Read(Environment.ProcessId) is not { } self)
            return [.. roots.Where(pid => pid > 0 && Libc.kill(pid, 0) == 0)];
        var younger = Directory
            .EnumerateDirectories("/proc")
            .Select(path => int.TryParse(Path.GetFileName(path), out var pid) ? Read(pid) : null)
            .OfType<Entry>()
            .Where(entry => entry.IsAlive && entry.Started >= self.Started && entry.Pid != self.Pid)
            .OrderBy(entry => entry.Started)
            .ToList();
        var found = younger.FindAll(entry =>
            roots.Contains(entry.Pid) || ReadFile(entry.Pid, "environ").Contains(mark, StringComparison.Ordinal)
        );
        var children = younger.Except(found).ToLookup(entry => entry.Parent);
        for (var i = 0; i < found.Count; i++)
            found.AddRange(children[found[i].Pid]);
        return
        [
            .. found
                .Where(entry => includesDaemons || entry.Session == self.Session || roots.Contains(entry.Pid))
                .Select(entry => entry.Pid),
        ];
    }

    private static Entry? Read(int pid)
    {
        // The name in brackets may hold anything, so the fields are counted from its end. See proc_pid_stat(5).
        var stat = ReadFile(pid, "stat");
        var fields = stat[(stat.LastIndexOf(')') + 1)..].Split(' ', StringSplitOptions.RemoveEmptyEntries);
        long Field(int number) => long.Parse(fields[number - 3], CultureInfo.InvariantCulture);
        return fields.Length < 20
            ? null
            : new Entry(pid, fields[0] is not ("Z" or "X"), (int)Field(4), Field(5), Field(6), Field(8), Field(22));
    }

    private static string ReadFile(int pid, string name)
    {
        try
        {
            return Encoding.Latin1.GetString(File.ReadAllBytes($"/proc/{pid}/{name}"));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }

    private sealed record Entry(
        int Pid,
        bool IsAlive,
        int Parent,
        long Group,
        long Session,
        long ForegroundGroup,
        long Started
    );
}
