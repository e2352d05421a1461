using Snab.Core.Platform;
using Snab.Core.Processes;
using Snab.Core.Shells;
using Snab.Core.Shells.Posix;

namespace Snab.Core.Checking.Scripts;

/// <summary>Hands scripts to shellcheck, and takes its findings back to their places in the file.</summary>
internal static class ShellCheck
{
    private const string Program = "shellcheck";
    private const string Settings = ".shellcheckrc";
    private const int FilesAtOnce = 500;

    public static List<Diagnostic> Run(List<SampleScript> samples, string projectFolder)
    {
        var program = ProgramSearch.Find(Program, Environment.GetEnvironmentVariable("PATH"), Folders.Current)
            ?? throw new Refusal($"{Program} was not found", "install it, or leave --shellcheck out");
        var scripts = samples.FindAll(one =>
            one.Interpreter is { Language: Language.Posix, PosixShell: not PosixShell.Zsh }
        );
        var folder = TempFiles.CreateFolder();
        try
        {
            if (
                Folders.Upward(projectFolder).Select(above => Path.Join(above, Settings)).FirstOrDefault(File.Exists) is
                { } own
            )
                File.Copy(own, Path.Join(folder, Settings));
            foreach (var (index, script) in scripts.Index())
                File.WriteAllBytes(
                    Path.Join(folder, $"{index}"),
                    OsText.Encode(Directive(script) + script.WithVariables)
                );
            var names = Enumerable.Range(0, scripts.Count).Select(index => $"{index}");
            var lines = names.Chunk(FilesAtOnce).SelectMany(some => Ask(program, some, folder));
            var findings = lines.Select(line => Finding(line, scripts)).OfType<Diagnostic>();
            return [.. findings.DistinctBy(one => (one.Span.File?.Path, one.Span.Start, one.Message))];
        }
        finally
        {
            TempFiles.RemoveFolder(folder);
        }
    }

    /// <summary>The line that tells shellcheck what it cannot see from the script alone.</summary>
    private static string Directive(SampleScript script)
    {
        // A sourced file is looked for from the task's folder, which only a run knows.
        var off = "SC1090,SC1091";
        // The shell has -e, so a failed cd ends the script.
        if (!script.Interpreter.IsShebang || script.Site.Step?.ScriptFile is not null)
            off += ",SC2164,SC2103";
        // The caller's words follow, which may be those that a format lacks.
        if (script.Site is { IsCmd: true, Step.TakesArguments: true })
            off += ",SC2183";
        // shell_rc and the cmds share their variables.
        if (script.Site.Shell.Startup is not null)
            off += script.Site.IsStartup ? ",SC2034" : ",SC2154";
        // These are about how snab spells a reference, or about words that only the samples make constant or equal.
        if (!script.Source.IsLiteral)
            off += ",SC2004,SC2026,SC2029,SC2043,SC2050,SC2066,SC2078,SC2087,SC2094,SC2140,SC2157,SC2193,SC2194";
        return $"# shellcheck shell={script.Interpreter.Name} disable={off}\n";
    }

    private static string[] Ask(string program, string[] files, string folder)
    {
        var answer = ProgramAnswer.Of(program, ["--format=gcc", .. files], new ProcessContext(folder));
        // 1 only says that there are findings.
        if (answer.ExitCode > 1)
            throw new Refusal($"{Program} failed: {answer.Errors.Trim()}", "check SHELLCHECK_OPTS and .shellcheckrc");
        return answer.Text.Split('\n', StringSplitOptions.TrimEntries);
    }

    // As in "3:2:6: note: Double quote to prevent globbing and word splitting. [SC2086]".
    private static Diagnostic? Finding(string text, List<SampleScript> scripts)
    {
        if (
            text.Split(':', 5) is not [var file, var row, var place, _, var said]
            || said.LastIndexOf(" [SC", StringComparison.Ordinal) is not (> 0 and var end)
        )
            return null;
        if (
            !int.TryParse(file, out var index)
            || !int.TryParse(row, out var line)
            || !int.TryParse(place, out var column)
        )
            return null;
        var code = said[(end + 2)..^1];
        return Diagnostic.Warning(
            $"{code}: {said[..end].Trim().TrimEnd('.')}",
            scripts[index].Locate(line - 1, column),
            $"see https://www.shellcheck.net/wiki/{code}"
        );
    }
}
