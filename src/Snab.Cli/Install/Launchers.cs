using Snab.Core.Shells.PowerShell;

namespace Snab.Cli.Install;

/// <summary>The small scripts that start snab with a bundle's name and file.</summary>
internal static class Launchers
{
    /// <summary>How a launcher starts snab: this, its name and its file, then the caller's words.</summary>
    public const string Flag = "--bundle";

    public const string Mark = "Written by 'snab install'.";

    /// <summary>The names of a program's launchers on this system.</summary>
    public static string[] FileNames(string name) => ThisSystem.IsWindows ? [name + ".cmd", name + ".ps1"] : [name];

    public static string Text(string fileName, string name, string file)
    {
        var snab = SnabPaths();
        if (!ThisSystem.IsWindows)
            return Posix(name, file, snab);
        return Path.GetExtension(fileName) == ".cmd" ? Cmd(name, file, snab[0]) : PowerShell(name, file, snab[0]);
    }

    public static bool Runs(string launcher, string file) =>
        OsText
            .Decode(File.ReadAllBytes(launcher))
            .Contains(ThisSystem.IsWindows ? file : $" {ShellWords.Quote(file)} ", StringComparison.Ordinal);

    /// <summary>The file that a launcher runs, if that is still there and is not <paramref name="own"/>.</summary>
    public static string? OtherFileOf(string launcher, string own)
    {
        var text = OsText.Decode(File.ReadAllBytes(launcher));
        var file = ThisSystem.IsWindows
            ? text.Split("if exist \"").ElementAtOrDefault(1)?.Split('"')[0].Replace("%%", "%")
            : TypedLine.Read(text).Finished.SkipWhile(word => word != Flag).ElementAtOrDefault(2);
        return File.Exists(file) && file != own && !FileStamp.AreSameFile(file, own) ? file : null;
    }

    // It sets no variable, since one that the caller had exported would reach the cmds changed.
    public static string Posix(string name, string file, IEnumerable<string> snabPaths)
    {
        var words = $"{Flag} {name} {ShellWords.Quote(file)} \"$@\"";
        var starts = snabPaths.Select(ShellWords.Quote).Select(snab => $"[ -x {snab} ] && exec {snab} {words}");
        return $$"""
            #!/bin/sh
            # {{Mark}}
            if [ ! -f {{ShellWords.Quote(file)}} ]; then
                printf '%s\n' {{ShellWords.Quote(FileGone(name, file))}}" $0" >&2
                exit 66
            fi
            {{string.Join('\n', starts)}}
            command -v snab >/dev/null 2>&1 && exec snab {{words}}
            printf '%s\n' {{ShellWords.Quote(SnabGone(name))}} >&2
            exit 127

            """;
    }

    public static string PowerShell(string name, string file, string snab) =>
        "\uFEFF"
        + $$"""
            # {{Mark}}
            $file = {{PowerShellScript.Quote(file)}}
            $snab = {{PowerShellScript.Quote(snab)}}
            if (-not (Test-Path -LiteralPath $file)) {
                [Console]::Error.WriteLine({{PowerShellScript.Quote(FileGone(name, file))}} + " $PSCommandPath")
                exit 66
            }
            if (-not (Test-Path -LiteralPath $snab)) {
                $snab = Get-Command snab -CommandType Application -ErrorAction Ignore | Select-Object -First 1
            }
            if (-not $snab) {
                [Console]::Error.WriteLine({{PowerShellScript.Quote(SnabGone(name))}})
                exit 127
            }
            if ($MyInvocation.ExpectingInput) {
                $input | & $snab {{Flag}} '{{name}}' $file @args
            } else {
                & $snab {{Flag}} '{{name}}' $file @args
            }
            exit $LASTEXITCODE

            """;

    public static string Cmd(string name, string file, string snab)
    {
        static string Quoted(string path) => $"\"{path.Replace("%", "%%")}\"";
        // cmd.exe reads a script in the console's code page.
        var readsUtf8 = System.Text.Ascii.IsValid(name + file + snab) ? "" : "chcp 65001 >nul\n";
        return $"""
            @echo off
            rem {Mark}
            setlocal DisableDelayedExpansion
            {readsUtf8}if exist {Quoted(file)} goto find
            echo {name}: its file {Quoted(file)} is gone. Run 'snab install' where it is now, or delete "%~f0" 1>&2
            exit /b 66
            :find
            if not exist {Quoted(snab)} goto path
            {Quoted(snab)} {Flag} {name} {Quoted(file)} %*
            exit /b
            :path
            where /q snab || (echo {SnabGone(name)} 1>&2& exit /b 127)
            snab {Flag} {name} {Quoted(file)} %*

            """.ReplaceLineEndings("\r\n");
    }

    private static string FileGone(string name, string file) =>
        $"{name}: its file {file} is gone. Run 'snab install' where it is now, or delete";

    private static string SnabGone(string name) =>
        $"{name}: snab, which runs it, is gone. Install snab again and put it on PATH.";

    /// <summary>Where this snab is. A link or a tool's shim comes first, since it outlives an update.</summary>
    private static List<string> SnabPaths()
    {
        var (real, fileName) = (Environment.ProcessPath!, "snab" + ThisSystem.ProgramExtension);
        if (Path.GetFileNameWithoutExtension(real) == "dotnet")
            real = Path.Join(AppContext.BaseDirectory, fileName);
        var store = Folders.Upward(real).FirstOrDefault(folder => Path.GetFileName(folder) == ".store");
        var shim = store is null ? null : Path.Join(Path.GetDirectoryName(store), fileName);
        var onPath = ProgramSearch.Find("snab", Environment.GetEnvironmentVariable("PATH"), Folders.Current);
        List<string> paths = File.Exists(shim) ? [shim] : [];
        if (onPath is not null && FileStamp.AreSameFile(onPath, real))
            paths.Add(onPath);
        return [.. paths.Append(real).Distinct()];
    }
}
