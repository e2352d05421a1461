using System.Diagnostics;
using CsCheck;
using Snab.Core.Diagnostics;
using Snab.Core.Loading.Imports;

namespace Snab.Tests.Files;

public class MakefileTests
{
    private static readonly string[] Lines =
    [
        "a: ## help",
        "b c: a",
        @"my\ file other: ; @echo x: y=1",
        @"d\:e f\#g:",
        @"back\\ slash:",
        "h i &: ; @:",
        "j:: a",
        "k l: %: %.c",
        "m: V = 1",
        "n: export V := a:b",
        "o: a V=1",
        "lib(p.o q.o r.o) s:",
        "t \\\n  u: a",
        "v: # w: x \\\ny: z",
        "V = ends in a backslash\\\\",
        "V := http://host:80",
        "V ::= a: b",
        "export V = a: b",
        "export A B:c",
        "vpath %.c src:lib",
        "-include none:such",
        "$(info a: b {)",
        "W = $(subst #,x,a:b)",
        "define = 1",
        "define D\nin: side\ndefine E\nendef\ndeep: er\nendef # done",
        "override export define D :=\nin: side\n\tendef: x\nendef",
        "ifneq (a:b,c)\ncond: a\nendif",
        "include: a",
        "define: a",
        ".RECIPEPREFIX = >",
        ".RECIPEPREFIX := ~ # note",
        "override .RECIPEPREFIX ?= ~",
        ".RECIPEPREFIX += >",
        ".RECIPEPREFIX := $(NOTHING) ",
        ".RECIPEPREFIX =",
        "\ttab: bed",
        "> run -p 80:80",
        "~x: y",
        " spaced: a",
        "",
        "# no: rule",
    ];

    [Fact]
    public void The_targets_are_those_in_makes_own_database()
    {
        var make = Programs.Require("make");
        using var folder = new TempFolder();
        var compared = 0;
        foreach (var lines in Seeded.Take(Gen.OneOf(Lines).Array[1, 9], 200))
        {
            var text = string.Join('\n', lines) + "\n";
            if (TargetsByMake(make, folder.Write("Makefile", text)) is not { } wanted)
                continue;
            var found = MakefileTargets.Read(new SourceFile("Makefile", text)).Select(target => target.Name);
            Assert.Equal(
                (text, string.Join('|', wanted)),
                (text, string.Join('|', found.Order(StringComparer.Ordinal)))
            );
            compared++;
        }
        Assert.InRange(compared, 100, int.MaxValue);
    }

    /// <summary>Null when make refuses the file.</summary>
    private static List<string>? TargetsByMake(string make, string path)
    {
        var start = new ProcessStartInfo(make, ["-pqrR", "-f", path, ".none"])
        {
            WorkingDirectory = Path.GetDirectoryName(path),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["LC_ALL"] = "C" },
        };
        using var process = Process.Start(start)!;
        var database = process.StandardOutput.ReadToEnd();
        if (!process.StandardError.ReadToEnd().Contains("No rule to make target '.none'", StringComparison.Ordinal))
            return null;
        var files = database.Split("\n# Files\n")[1].Split("\n# files hash-table")[0];
        return
        [
            .. files
                .Split("\n\n", StringSplitOptions.RemoveEmptyEntries)
                .Where(entry => !entry.Contains("# Not a target:", StringComparison.Ordinal))
                .SelectMany(entry =>
                    entry.Split('\n').TakeWhile(line => !line.StartsWith("#  ", StringComparison.Ordinal)).TakeLast(1)
                )
                .Select(rule => System.Text.RegularExpressions.Regex.Match(rule, "^(.+?)::?( |$)").Groups[1].Value)
                .Where(name => name != "" && !name.Contains('('))
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];
    }
}
