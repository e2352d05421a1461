using System.Globalization;
using System.Text;
using Snab.Core.Platform;

namespace Snab.Core.Processes;

/// <summary>The list of processes: Linux's from <c>/proc</c>, and that of macOS from <c>ps</c>.</summary>
internal static class ProcessTable
{
    /// <summary>The live processes that are one of the roots, carry the mark, or descend from one that does. Parents come first.</summary>
    /// <param name="session">Its processes count as marked, since a server such as Redis overwrites its environment. 0 for none.</param>
    public static List<int> Descendants(HashSet<int> roots, string mark, int session)
    {
        var all = ThisSystem.IsLinux ? FromProc() : FromPs();
        if (all.Find(entry => entry.Pid == Environment.ProcessId) is not { } self)
            return [.. roots.Where(pid => Libc.kill(pid, 0) == 0)];
        var younger = all.Where(entry => entry.IsAlive && entry.Started >= self.Started && entry.Pid != self.Pid)
            .OrderBy(entry => entry.Started)
            .ToList();
        var found = younger.FindAll(entry =>
            roots.Contains(entry.Pid) || (session != 0 && Libc.getsid(entry.Pid) == session) || HasMark(entry, mark)
        );
        var children = younger.Except(found).ToLookup(entry => entry.Parent);
        for (var i = 0; i < found.Count; i++)
            found.AddRange(children[found[i].Pid]);
        return found.ConvertAll(entry => entry.Pid);
    }

    /// <summary>Whether the process has a handler for the signal. Only Linux tells.</summary>
    public static bool Handles(int pid, int signal)
    {
        var mask = ReadFile(pid, "status").Split("\nSigCgt:")[^1].Split('\n')[0];
        return ulong.TryParse(mask, NumberStyles.HexNumber, null, out var caught)
            && ((caught >> (signal - 1)) & 1) == 1;
    }

    private static bool HasMark(Entry entry, string mark) =>
        (entry.Environment ?? ReadFile(entry.Pid, "environ")).Contains(mark, StringComparison.Ordinal);

    private static List<Entry> FromProc()
    {
        var paths = Directory.Exists("/proc") ? Directory.EnumerateDirectories("/proc") : [];
        return
        [
            .. paths
                .Select(path => int.TryParse(Path.GetFileName(path), out var pid) ? Read(pid) : null)
                .OfType<Entry>(),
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
            : new Entry(pid, fields[0] is not ("Z" or "X"), (int)Field(4), Field(22), null);
    }

    private static string ReadFile(int pid, string name) =>
        Encoding.Latin1.GetString(Unless.Unavailable(() => File.ReadAllBytes($"/proc/{pid}/{name}")) ?? []);

    private static List<Entry> FromPs()
    {
        var allWithEnvironment = ThisSystem.IsMacOS ? "-AEww" : "axeww";
        try
        {
            var lines = PosixProcess
                .Ask("/bin/ps", allWithEnvironment, "-o", "pid,ppid,state,command")
                .Text.Split('\n');
            return [.. lines.Select(ParsePsLine).OfType<Entry>()];
        }
        catch (Exception e) when (e is StartException or IOException)
        {
            // A sandbox may forbid it. The cmd's own process can still be ended.
            return [];
        }
    }

    private static Entry? ParsePsLine(string line)
    {
        var fields = line.Split(' ', 4, StringSplitOptions.RemoveEmptyEntries);
        if (fields.Length < 4 || !int.TryParse(fields[0], out var pid) || !int.TryParse(fields[1], out var parent))
            return null;
        return new Entry(pid, fields[2][0] is not ('Z' or 'X'), parent, Started: 0, fields[3]);
    }

    /// <param name="Environment">Null when it has not been read.</param>
    private sealed record Entry(int Pid, bool IsAlive, int Parent, long Started, string? Environment);
}
