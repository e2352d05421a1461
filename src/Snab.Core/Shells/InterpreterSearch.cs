using Snab.Core.Platform;
using Snab.Core.Processes;

namespace Snab.Core.Shells;

/// <summary>Finds the program that a <c>shell</c> key or a <c>#!</c> line means on this system.</summary>
internal static class InterpreterSearch
{
    public static string Find(string name, ProcessContext context) =>
        (ThisSystem.IsWindows ? FindOnWindows(name, context) : ProgramSearch.Find(name, context))
        ?? throw NotFound($"the interpreter '{name}' was not found", "install it, or put it on PATH");

    public static SnabException NotFound(string message, string hint) =>
        new(FailureKind.CommandFailed, message, hint: hint) { ExitCode = 127 };

    /// <summary>Does the work of <c>env</c>, which Windows lacks, and returns the words that it would run.</summary>
    public static IReadOnlyList<string> WithoutEnv(IReadOnlyList<string> words, Dictionary<string, string?> environment)
    {
        if (Path.GetFileName(words[0]) != "env")
            return words;
        var own = words.Skip(1).TakeWhile(word => word is "-S" or "--" || word.IndexOf('=') > 0).ToList();
        if (words.Skip(1 + own.Count).FirstOrDefault() is null or ['-', ..])
            return words;
        foreach (var parts in own.Select(word => word.Split('=', 2)).Where(parts => parts.Length == 2))
            environment[parts[0]] = parts[1];
        return [.. words.Skip(1 + own.Count)];
    }

    private static string? FindOnWindows(string name, ProcessContext context)
    {
        // A path such as /usr/bin/python3 names no place here.
        if (name is ['/', not '/', ..])
            name = Path.GetFileName(name);
        // The bash on PATH may be WSL's, which has other files and another environment.
        if (name is "bash" or "sh" or "bash.exe" or "sh.exe")
            return WindowsPrograms.GitShell(Path.GetFileNameWithoutExtension(name));
        var ofSystem = Path.Join(Environment.SystemDirectory, "WindowsPowerShell", "v1.0");
        return ProgramSearch.Find(name, context) ?? ProgramSearch.Find(name, ofSystem, context.Folder);
    }
}
