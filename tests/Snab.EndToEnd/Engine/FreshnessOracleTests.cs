using System.Text;

namespace Snab.EndToEnd.Engine;

/// <summary>After any history, a run must leave what a run in a clean copy leaves, and a second run must do nothing.</summary>
public class FreshnessOracleTests
{
    private static readonly int Steps = SnabBinary.IsOrdinary ? 2 : 15;

    // `pack` uses the outputs of `copy`. Each task notes its run, and meets a planned mishap with its output half made.
    private const string Snabfile = """
        schema_version: '1'
        method: METHOD
        tasks:
          copy:
            sources: ['src/**/*.txt', {exclude: src/skip/**}]
            generates: ['out/parts/*', 'out/index.{a,b}']
            cmds:
              - echo copy >> ~/ran; rm -rf out/parts out/index.*; mkdir -p out/parts; touch out/parts/first out/index.{a,b}
              - {for: sources, cmd: 'cat {{ ITEM }} > "out/parts/$(echo {{ ITEM }} | tr / _)"'}
              - ./finish copy out/index.a out/index.b
          pack:
            deps: [copy]
            flags: [{name: mode, env: MODE}]
            sources: ['out/parts/*', '{{ snabfileDir }}/conf']
            generates: [out/all]
            cmds: ['echo pack >> ~/ran; (echo {{ mode }}; cat conf; grep . out/parts/* || true) > out/all', ./finish pack out/all]
        """;

    private const string Taskfile = """
        version: '3'
        method: METHOD
        silent: true
        tasks:
          pack:
            sources: ['src/**/*', conf]
            generates: ['out/{all,copy}']
            cmds:
              - echo pack >> ~/ran; mkdir -p out; (cat conf; grep -R . src | sort) | tee out/copy > out/all
              - ./finish pack out/all out/copy
        """;

    // What only a key follows: a dependency without outputs, a called task, a condition, links, and a file of the user's.
    private const string Keyed = """
        schema_version: '1'
        tasks:
          prepare: {if: 'test -z "$OFF"', sources: [conf], cmds: [cp conf .prepared]}
          part: {sources: [src/constant.txt], generates: [.part], cmds: [echo $MODE > .part]}
          pack:
            deps: [prepare]
            cache: {env: ['MOD*']}
            sources: ['src/**']
            generates: ['out/*']
            cmds:
              - echo pack >> ~/ran
              - {task: part}
              - (cat .prepared .part; find src -type l -printf '%p %l\n' | sort) > out/all
              - {cmd: echo more >> out/all, if: 'test -n "$MORE"'}
              - 'if test $MODE = here; then pwd > out/where; else rm -f out/where; fi'
        """;

    // Apart from a failure, every mishap ends this cmd with 0.
    private const string Finish = """
        #!/bin/bash
        task=$1; shift
        case $MISHAP in
          $task:fail) exit 1;;
          $task:INT | $task:TERM) trap 'exit 0' INT TERM; kill -"${MISHAP#*:}" 0;;
          $task:KILL) kill -KILL 0;;
          $task:save) echo "saved meanwhile $RANDOM" >> conf;;
        esac
        for output; do echo finished >> "$output"; done
        """;

    private const string InOwnGroup = "perl -e '$SIG{INT} = q(DEFAULT); setpgrp; exec @ARGV'";

    public static IEnumerable<TheoryDataRow<string, string, int>> Histories =>
        from seed in RandomChoices.Seeds(1)
        from format in (string[])[".snab.yml", "Taskfile.yml"]
        from method in (string[])["checksum", "timestamp"]
        select new TheoryDataRow<string, string, int>(format, method, seed);

    [Theory]
    [MemberData(nameof(Histories))]
    public void A_run_leaves_what_a_clean_run_leaves(string format, string method, int seed)
    {
        Programs.Require("perl");
        var file = (format == ".snab.yml" ? Snabfile : Taskfile).Replace("METHOD", method);
        RequireCleanResults(format, file, method, new Random((seed * 1000) + format.Length + (method[0] * 3)));
    }

    [Theory]
    [MemberData(nameof(KeyedHistories))]
    public void So_does_one_whose_source_is_listed_only_by_a_task_that_it_calls(int seed)
    {
        Programs.Require("perl");
        var file = Snabfile
            .Replace("METHOD", "checksum")
            .Replace(", '{{ snabfileDir }}/conf'", "")
            .Replace("cmds: ['echo pack", "cmds: [{task: check}, 'echo pack");
        file += "\n  check: {sources: [conf], cmds: [test -e conf]}";
        RequireCleanResults(".snab.yml", file, "checksum", new Random(seed));
    }

    private static void RequireCleanResults(string format, string file, string method, Random random)
    {
        using var project = ProjectWith(format, file);
        var history = new StringBuilder();
        for (var step = 0; step < Steps; step++)
        {
            if (random.Next(5) == 0)
                project.Environment["MODE"] = random.Pick(["first", "second"]);
            var changes =
                $"{Change(random, $"{step}a", method)}\n{Mishap(random)}\n{Change(random, $"{step}b", method)}";
            history.AppendLine("MODE=" + project.Environment["MODE"]).AppendLine(changes);
            var outcome = project.Shell(
                $"""
                ({changes}) > /dev/null 2>&1
                set -e
                snab pack
                : > ~/ran; snab pack; cat ~/ran
                rm -rf ../clean; cp -a . ../clean; cd ../clean; rm -rf out .snab .task
                XDG_CACHE_HOME=$PWD/.cache snab pack
                diff -r out ../work/out
                """
            );
            Assert.True(outcome is { ExitCode: 0, Stdout: "" }, $"{history}\n{outcome}");
        }
    }

    [Theory]
    [MemberData(nameof(Histories))]
    public void With_a_cache_that_two_clones_share_it_does_too(string format, string method, int seed)
    {
        Programs.Require("perl");
        var file = (format == ".snab.yml" ? Snabfile : Taskfile).Replace("METHOD", method);
        using var project = ProjectWith(format, file.Replace("    sources:", "    cache: true\n    sources:"));
        project.Shell("cp -a . ../other").Is();
        var random = new Random((seed * 2000) + format.Length + (method[0] * 3));
        var history = new StringBuilder();
        for (var step = 0; step < Steps; step++)
        {
            if (random.Next(5) == 0)
                project.Environment["MODE"] = random.Pick(["first", "second"]);
            var (clone, sibling) = random.Pick([("work", "other"), ("other", "work")]);
            // Inputs must come back for there to be hits: the other clone's, an earlier branch's, or the same again.
            var revisit = random.Pick([
                "true",
                $"rm -rf src lib conf; cp -R ../{sibling}/{{src,lib,conf}} .",
                $"rm -rf src lib conf; cp -R ~/branch{random.Next(step + 1)}/* .",
                $"rm -rf {random.Pick(["out", "out .snab .task", ".snab .task", "$XDG_CACHE_HOME"])}",
            ]);
            var changes = $"{Change(random, $"{random.Next(3)}", method)}\n{Mishap(random)}\n{revisit}";
            history.AppendLine($"{clone}, MODE=" + project.Environment["MODE"]).AppendLine(changes);
            var outcome = project.Shell(
                $"""
                cd ../{clone}; export XDG_CACHE_HOME=~/{clone} SNAB_RESULTS=~/shared
                mkdir ~/branch{step}; cp -R src lib conf ~/branch{step}
                ({changes}) > /dev/null 2>&1
                set -e
                snab pack
                : > ~/ran; snab pack; cat ~/ran
                rm -rf ../clean; cp -a . ../clean; cd ../clean; rm -rf out .snab .task
                snab --no-cache pack
                diff -r out ../{clone}/out
                """
            );
            Assert.True(outcome is { ExitCode: 0, Stdout: "" }, $"{history}\n{outcome}");
        }
        RequireRestoreOfOtherClonesWork(project, "export XDG_CACHE_HOME=~/${PWD##*/} SNAB_RESULTS=~/shared");
    }

    public static IEnumerable<TheoryDataRow<int>> KeyedHistories =>
        RandomChoices.Seeds(2).Select(seed => new TheoryDataRow<int>(seed));

    [Theory]
    [MemberData(nameof(KeyedHistories))]
    public void No_run_of_either_clone_spoils_the_store_or_the_users_file(int seed)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "it uses GNU find");
        using var project = ProjectWith(".snab.yml", Keyed).With("out/hand", "0\n");
        project.Shell("cp -a . ../other").Is();
        var (random, history) = (new Random(seed), new StringBuilder());
        for (var step = 0; step < Steps * 2; step++)
        {
            project.Environment["MODE"] = random.Pick(["first", "first", "second", "here"]);
            project.Environment["MORE"] = random.Pick(["", "", "1"]);
            var clone = random.Pick(["work", "other"]);
            var change = random.Pick([
                "true",
                $"echo {random.Next(2)} > conf",
                $"echo {random.Next(2)} > out/hand",
                $"ln -sfn ../lib/{random.Next(1, 3)} src/linked",
            ]);
            // In these `part` is skipped whatever MODE is, and `prepare` may be too.
            var earlier = random.Pick([
                "true",
                "snab pack",
                "snab --no-deps pack",
                "OFF=1 snab pack",
                "MORE=1 snab pack",
            ]);
            history.AppendLine(
                $"{clone} {project.Environment["MODE"]} {project.Environment["MORE"]}: {change}; {earlier}"
            );
            var outcome = project.Shell(
                $"""
                cd ../{clone}; {change}; cp out/hand ~/hand; ({earlier}) > /dev/null 2>&1
                set -e
                rm -f .part out/all; snab pack
                : > ~/ran; snab pack; cat ~/ran
                rm -rf ../seen; cp -a out ../seen; rm -f .part; snab --no-cache pack
                diff -r out ../seen; diff out/hand ~/hand
                """
            );
            Assert.True(outcome is { ExitCode: 0, Stdout: "" }, $"{history}\n{outcome}");
        }
        project.Environment["MODE"] = "first";
        RequireRestoreOfOtherClonesWork(project, "rm -f .part");
    }

    /// <summary>Inputs that neither clone has seen are built in one, so only sharing can spare the other its cmds.</summary>
    private static void RequireRestoreOfOtherClonesWork(Project project, string prepare) =>
        project
            .Shell(
                $"""
                set -e
                echo unseen > conf; rm -rf out ../other; mkdir out; cp -a . ../other; rm -rf ../other/.snab ../other/.task
                ({prepare}; snab pack); : > ~/ran
                cd ../other; ({prepare}; snab pack); cat ~/ran; diff -r out ../work/out
                """
            )
            .Is("")
            .Says("restored");

    private static Project ProjectWith(string format, string file)
    {
        var project = new Project()
            .With(format, file)
            .With("finish", Finish)
            .With("conf", "conf\n")
            .With("src/constant.txt", "constant\n")
            .With("src/a.txt", "a\n")
            .With("src/sub/b.txt", "b\n")
            .With("lib/1/x.txt", "one\n")
            .With("lib/2/x.txt", "second\n");
        project.Environment["MODE"] = "first";
        return project;
    }

    /// <param name="text">What an edit writes.</param>
    private static string Change(Random random, string text, string method)
    {
        string[] sources =
        [
            "src/a.txt",
            "src/c.txt",
            "src/.h.txt",
            "src/sub/b.txt",
            "'src/[n] w/d.txt'",
            "src/skip/e.txt",
        ];
        var (one, other) = (random.Pick(sources), random.Pick(sources));
        var edit = $"mkdir -p \"$(dirname {one})\"; echo {text} > {one}";
        // A change that keeps both time and size is one that only a checksum can see.
        var oldTime = method == "checksum" ? "-r ~/before" : $"-d 2001-01-01T00:00:{random.Next(10, 60)}";
        return random.Pick([
            "true",
            edit,
            $"echo {text} > {random.Pick(["conf", "lib/1/x.txt", "lib/2/x.txt"])}",
            $"rm {one}",
            $"mv {one} {other}",
            $"ln -sfn ../lib/{random.Next(1, 3)}/x.txt src/link.txt",
            $"ln -sfn ../lib/{random.Next(1, 3)} src/linked",
            $"cp -p {one} ~/before; {edit}; touch {oldTime} {one}",
            "cp -p conf ~/conf",
            "cp -p ~/conf conf",
            $"rm {random.Pick(["out/all", "out/copy", "out/index.b", "out/parts/first", "out/parts/src_*"])}",
        ]);
    }

    private static string Mishap(Random random)
    {
        var mishap = random.Pick(["copy", "pack", "pack"]) + ":" + random.Pick(["fail", "INT", "TERM", "KILL", "save"]);
        return random.Pick(["true", $"MISHAP={mishap} {InOwnGroup} snab {random.Pick(["", "--force"])} pack"]);
    }
}
