namespace Snab.EndToEnd.Results;

/// <summary>A restore leaves alone what the task did not write.</summary>
public class OwnershipTests
{
    private const string Scripts = """
        tasks:
          t:
            cache: true
            sources: ['src/*.ts']
            generates: ['src/*.js']
            cmds: ['echo >> ~/runs; for f in src/*.ts; do cp $f ${f%ts}js; done']
        """;

    public OwnershipTests() => SnabBinary.RunSliceIfOrdinary();

    [Theory]
    [InlineData("true", "hand\n2")]
    [InlineData("rm -r .snab src/a.js; touch src/hand.js", "hand\n2")]
    [InlineData("echo edit > src/hand.js", "edit\n3")]
    [InlineData("echo edit > src/hand.js; rm -r .snab", "edit\n3")]
    [InlineData("rm src/hand.js", "3")]
    public void A_handwritten_file_among_the_outputs_is_never_written(string change, string left)
    {
        using var project = Project.WithSnabfile(Scripts).With("src/hand.js", "hand\n");
        project
            .Shell($"b() {{ echo $1 > src/a.ts; snab t; }}; b 1; b 2; {change}; b 1; cat src/*.js; wc -l < ~/runs")
            .Is($"1\n{left}");
    }

    [Fact]
    public void An_output_that_was_edited_is_not_removed()
    {
        using var project = Project.WithSnabfile(Scripts).With("src/a.ts", "1\n");
        project
            .Shell("snab t; echo 2 > src/b.ts; snab t; echo edit > src/b.js; rm src/b.ts; snab t; cat src/b.js")
            .Is("edit");
    }

    [Fact]
    public void An_output_that_the_cmds_no_longer_write_comes_back_but_not_over_an_edit()
    {
        using var project = Project
            .WithSnabfile(Scripts.Replace("cache: true", "cache: {outputs: incremental}"))
            .With("src/a.ts", "1\n")
            .With("src/b.ts", "2\n");
        project.Shell("snab t; rm src/b.ts; snab t; rm src/*.js; snab t; cat src/b.js; wc -l < ~/runs").Is("2\n2");
        project.Shell("echo edit > src/b.js; rm src/a.js; snab t; cat src/b.js").Is("edit");
    }

    [Theory]
    [InlineData("cmds: [{task: b}, {task: a}]")]
    [InlineData("deps: [a, b]")]
    public void Another_tasks_output_is_not_rolled_back(string all)
    {
        // Side by side, `b` writes while `a` runs.
        var wait = all.StartsWith("deps", StringComparison.Ordinal)
            ? "until test -e started; do sleep 0.05; done; "
            : "";
        using var project = Project.WithSnabfile(
            $$"""
            tasks:
              all: {{{all}}}
              a:
                cache: true
                sources: [x]
                generates: ['dist/**']
                cmds: ['touch started; until test -s dist/b; do sleep 0.05; done; cp x dist/a']
              b: {sources: [y], generates: [dist/b], cmds: ['{{wait}}cp y dist/b']}
            """
        );
        project
            .Shell(
                "mkdir dist; echo 1 | tee x > y; snab all; echo 2 | tee x > y; snab all; echo 1 > x; snab a; cat dist/*"
            )
            .Is("1\n2");
    }

    [Theory]
    [InlineData("l")]
    [InlineData("l*")]
    public void A_link_that_leads_nowhere_is_an_output(string generates)
    {
        using var project = Project.WithSnabfile(
            $"tasks: {{t: {{cache: true, sources: [in], generates: ['{generates}'], cmds: ['echo >> ~/runs; ln -s nowhere l']}}}}"
        );
        project.With("in", "1").Shell("snab t; snab t; rm l; snab t; readlink l; wc -l < ~/runs").Is("nowhere\n1");
    }

    [Theory]
    [InlineData("cache: {outputs: clean},", "echo 2 > src/a; snab t")]
    [InlineData("", "snab audit t > /dev/null")]
    public void A_chmod_does_not_make_a_handwritten_file_the_tasks(string cache, string again)
    {
        using var project = Project
            .WithSnabfile(
                $"tasks: {{t: {{{cache} sources: [src], generates: [dist], cmds: ['cp src/* dist; chmod -R a+r dist']}}}}"
            )
            .With("src/a", "1")
            .With("dist/CNAME", "hand");
        project.Shell($"set -e; snab t; {again}; cat dist/CNAME").Is("hand");
    }

    [Theory]
    [InlineData("cache: {outputs: clean},", "cat version >> log", "snab t", "hand 1 2")]
    [InlineData("cache: {outputs: clean},", "chmod +x log", "snab t", "hand")]
    [InlineData("", "cat version >> log", "snab audit t > /dev/null", "hand 1 2")]
    [InlineData("cache: {outputs: clean},", "sed -i.bak s/hand/hands/ log", "snab t", "handss")]
    public void A_file_that_the_task_only_edits_is_never_removed(string cache, string cmd, string again, string left)
    {
        using var project = Project
            .WithSnabfile($"tasks: {{t: {{{cache} sources: [version], generates: [log], cmds: ['{cmd}']}}}}")
            .With("version", "1\n")
            .With("log", "hand\n");
        project.Shell($"set -e; snab t; echo 2 > version; {again}; xargs < log").Is(left);
    }

    [Fact]
    public void What_a_stopped_run_wrote_is_still_the_tasks_to_clean()
    {
        using var project = Project
            .WithSnabfile(
                "tasks: {t: {cache: {outputs: clean}, sources: [src], generates: [dist], cmds: ['mkdir dist; cp src/* dist', {cmd: 'sleep $(cat src/a)', timeout: 2s}]}}"
            )
            .With("src/a", "100")
            .With("src/b", "");
        project.Shell("snab t; rm src/b; echo 0 > src/a; snab t; ls dist").Is("a");
    }

    [Theory]
    [InlineData("cp src/* dist; chmod -R a+r dist", "rm src/b", 1)]
    [InlineData("cp -p src/* dist", "echo 2 > src/b", 0)]
    [InlineData("cp -a src/. dist", "echo 2 > src/b", 0)]
    public void A_leftover_is_told_by_what_was_written_and_not_by_its_times(string cmd, string change, int refusals)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "it needs inotify");
        using var project = Project
            .WithSnabfile(
                $"tasks: {{t: {{cache: true, sources: [src], generates: [dist], cmds: ['mkdir -p dist; {cmd}']}}}}"
            )
            .With("src/a", "1")
            .With("src/b", "1");
        project
            .Shell(
                $"ln -s a src/l; snab t; sleep 0.05; {change}; snab t 2>&1 | grep -c 'is left from an earlier run' || true"
            )
            .Is($"{refusals}");
    }

    [Fact]
    public void A_restore_names_the_changed_output_that_it_replaces()
    {
        using var project = Project.WithSnabfile(Scripts).With("src/a.ts", "1\n");
        project
            .Shell("snab t; echo edit > src/a.js; snab t")
            .Is()
            .Says("has a changed output: src/a.js", "is restored");
    }

    [Fact]
    public void Why_promises_no_restore_over_a_folder_that_holds_anothers_file()
    {
        using var project = Project
            .WithSnabfile("tasks: {t: {cache: true, sources: [in], generates: [out], cmds: [cp in out]}}")
            .With("in", "1");
        project
            .Shell("snab t; rm out; mkdir out; echo p > out/p; snab --why t")
            .Prints("t would run", "out/p is in the way");
    }

    [Theory]
    [InlineData("600")]
    [InlineData("go-rwx")]
    public void A_mode_that_a_cmd_spells_out_stays_even_where_the_umask_gives_the_same(string mode)
    {
        using var project = Project
            .WithSnabfile(
                $"tasks: {{t: {{cache: true, sources: [in], generates: [a, b], cmds: ['mkdir a b; cp in a/key; cp in b/key; chmod {mode} a/key']}}}}"
            )
            .With("in", "1");
        project
            .Shell("(umask 077; snab t); rm -r a b; umask 022; snab t; ls -l a/key b/key | cut -c1-10")
            .Is("-rw-------\n-rw-r--r--")
            .Says("is restored");
    }

    [Theory]
    [InlineData("sed -i.bak s/V/1/ page", "1\nmine", false)]
    [InlineData("echo 1 >> page", "V\nmine\n1", false)]
    [InlineData("echo 1 > page", "1", true)]
    [InlineData("echo V > page; cat page > /dev/null", "V", true)]
    public void A_restore_replaces_another_clones_file_only_where_the_cmds_would(
        string cmd,
        string left,
        bool isRestored
    )
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "it needs inotify");
        using var project = Project
            .WithSnabfile($"tasks: {{t: {{cache: true, sources: [in], generates: [page], cmds: ['{cmd}']}}}}")
            .With("in", "")
            .With("page", "V\n");
        var outcome = project
            .Shell("cp -R . ../other; snab t; cd ../other; echo mine >> page; snab t; cat page")
            .Is(left);
        Assert.Equal(isRestored, outcome.Stderr.Contains("is restored", StringComparison.Ordinal));
    }

    [Fact]
    public void What_was_built_by_hand_is_the_tasks_once_it_has_written_it_anew()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "it needs inotify");
        const string Build = "mkdir -p out; cp src/* out; sed -i s/1/2/ out/*";
        using var project = Project
            .WithSnabfile(
                $"tasks: {{t: {{cache: {{outputs: clean}}, sources: [src], generates: [out], cmds: ['{Build}']}}}}"
            )
            .With("src/a", "1")
            .With("src/b", "1");
        project.Shell($"{Build}; snab t; rm src/b; snab t; ls out").Is("a");
    }

    [Fact]
    public void A_leftover_that_another_task_has_overwritten_is_named()
    {
        using var project = Project
            .WithSnabfile(
                """
                tasks:
                  t: {cache: {outputs: clean}, sources: [src], generates: [out], cmds: ['mkdir -p out; cp src/* out']}
                  u: echo debug > out/b
                """
            )
            .With("src/a", "1")
            .With("src/b", "1");
        project
            .Shell("snab t u; rm src/b; snab t")
            .Is()
            .Says("out/b is left from an earlier run", "remove it yourself");
    }

    [Fact]
    public void What_a_build_by_hand_left_in_an_archive_reaches_no_other_clone()
    {
        using var project = Project
            .WithSnabfile(
                "tasks: {t: {cache: {outputs: clean}, sources: [src], generates: [lib, other], cmds: ['cat src >> lib; cp src other']}}"
            )
            .With("src", "new\n");
        project.Shell("cp -R . ../clone; echo old > lib; snab t").Is().Says("did not write lib anew", "remove them");
        project.Shell("cd ../clone; snab t; cat lib").Is("new");
    }

    [Fact]
    public void A_run_that_leaves_another_tasks_build_as_it_is_says_so()
    {
        using var project = Project
            .WithSnabfile(
                """
                tasks:
                  release: {cache: true, sources: [src], generates: [app], cmds: ['test -e app || echo release > app']}
                  debug: {cache: true, sources: [src], generates: [app], cmds: ['test -e app || echo debug > app']}
                """
            )
            .With("src", "");
        project.Run("release").Is().Lacks("anew");
        project.Run("debug").Is().Says("did not write app anew");
    }

    [Fact]
    public void A_restore_does_not_replace_a_log_that_somebody_else_has_written_to()
    {
        using var project = Project.WithSnabfile(
            "tasks: {t: {cache: true, sources: [v], generates: [log], cmds: ['cat v >> log']}}"
        );
        project.Shell("b() { echo $1 > v; snab t; }; b 1; echo mine >> log; b 2; b 1; xargs < log").Is("1 mine 2 1");
    }

    [Fact]
    public void A_run_names_the_ignored_files_that_it_did_not_write_but_no_handwritten_one()
    {
        using var project = Project
            .WithSnabfile("tasks: {t: {cache: true, sources: [in], generates: [out], cmds: [cp in out/app]}}")
            .With("in", "")
            .With(".gitignore", "*.o\n")
            .With("out/a.o", "")
            .With("out/b.o", "")
            .With("out/README", "");
        project.Run("t").Is().Says("did not write out/a.o, out/b.o anew");
    }

    [Fact]
    public void A_checkout_that_was_built_by_hand_does_not_replace_a_whole_result()
    {
        using var project = Project
            .WithSnabfile(
                "tasks: {t: {cache: true, sources: [in], generates: [out], cmds: ['mkdir -p out; cp in out/app']}}"
            )
            .With("in", "")
            .With(".gitignore", "out\n");
        project
            .Shell("cp -R . ../a; cp -R . ../b; snab t; cd ../a; mkdir out; touch out/old; snab t; cd ../b; snab t")
            .Is()
            .Says("is not kept: it did not write out/old anew", "is restored");
    }
}
