using Snab.Core.Shells.Posix;
using Snab.Core.Shells.Posix.Scanning;
using Snab.Core.Shells.Posix.Uses;
using Snab.Core.Templates;

namespace Snab.Tests.Shells.Oracle;

/// <summary>The scanner against scripts that were written without it in mind.</summary>
public class InstalledScriptTests
{
    [Theory]
    [InlineData("Sh", "/usr/bin /usr/sbin /etc /var/lib/dpkg/info", "#!/bin/sh|#! /bin/sh")]
    [InlineData(
        "Bash",
        "/usr/bin /usr/sbin /usr/share/bash-completion/completions",
        "#!/bin/bash|#!/usr/bin/env bash|-*- shell-script -*-"
    )]
    [InlineData("Zsh", "/usr/share/zsh/functions", "")]
    public void It_follows_99_in_100_of_the_machines_scripts_to_their_end(
        string kind,
        string folders,
        string firstLines
    )
    {
        var scripts = folders
            .Split(' ')
            .Where(Directory.Exists)
            .SelectMany(ScriptsIn)
            .Where(script => firstLines.Split('|').Any(script.FirstLine.Contains))
            .ToList();
        Assert.SkipWhen(scripts.Count < 100, "this machine has too few such scripts");
        List<string> lost = [];
        foreach (var (path, _) in scripts)
        {
            var text = File.ReadAllText(path);
            var scanned = ScannedScript.Of(
                text.Replace('\0', ' '),
                new Dictionary<int, TextPiece>(),
                Enum.Parse<PosixShell>(kind)
            );
            if (scanned.LostAt is null)
                CommandRules.Apply(scanned);
            if (scanned.LostAt is { } at)
                lost.Add($"{path}:{text.AsSpan(0, at).Count('\n') + 1}");
        }
        var report = $"{kind}: lost in {lost.Count} of {scripts.Count}\n{string.Join('\n', lost)}";
        TestContext.Current.TestOutputHelper?.WriteLine(report);
        Assert.True(lost.Count * 100 <= scripts.Count, report);
    }

    private static IEnumerable<(string Path, string FirstLine)> ScriptsIn(string folder)
    {
        var options = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            AttributesToSkip = FileAttributes.ReparsePoint,
        };
        return new DirectoryInfo(folder)
            .EnumerateFiles("*", options)
            .Where(file => file.Length is > 0 and < 500_000 && file.Extension != ".zwc" && IsPublic(file))
            .Select(file => (file.FullName, File.ReadLines(file.FullName).First()));
    }

    private static bool IsPublic(FileInfo file) => file.UnixFileMode.HasFlag(UnixFileMode.OtherRead);
}
