namespace Snab.EndToEnd.Results;

/// <summary>What a key must take in beyond the task's own files and cmds, and the runs for which it cannot stand.</summary>
public class WrongHitTests
{
    private const string Task = "cache: true, sources: [in], generates: [out]";

    // A fresh clone that shares the user's store.
    private const string Clone = "mkdir ../clone; cp -R .snab.yml in ../clone; cd ../clone";

    public WrongHitTests() => SnabBinary.RunSliceIfOrdinary();

    [Theory]
    [InlineData("sources: [in], generates: [part]", "export V=2", "2")]
    [InlineData("status: [test -e part]", "export V=2", "2")]
    public void A_run_that_skipped_a_called_task_is_not_kept(string inner, string change, string made)
    {
        using var project = ProjectWith(
            $$"""
            part: {{{inner}}, cmds: [echo $V > part]}
            t: {cache: {env: [V]}, sources: [in], generates: [out], cmds: [{task: part}, cp part out]}
            """
        );
        project
            .Shell($"export V=1; snab t; {change}; snab t; snab --status t && {{ {Clone}; snab t; cat out; }}")
            .Is(made)
            .Says("it calls \"part\", which was skipped");
    }

    [Theory]
    [InlineData("cache: true, ", "", "out, part")]
    [InlineData("", "deps: [part], ", "out")]
    public void Its_own_result_or_its_place_in_the_key_vouches_for_a_skipped_task(
        string inner,
        string deps,
        string outputs
    )
    {
        using var project = ProjectWith(
            $$"""
            part: {{{inner}}sources: [in], generates: [part], cmds: [cp in part]}
            t: {{{deps}}cache: true, sources: [in], generates: [{{outputs}}], cmds: [{task: part}, cp part out]}
            """
        );
        project.Shell($"snab part; snab t; {Clone}; snab t; cat out part").Is("1\n1").Says("\"t\" is restored");
    }

    [Theory]
    [InlineData("g", "", "snab --no-deps t")]
    [InlineData("g", "if: 'test -z \"$OFF\"', ", "OFF=1 snab t")]
    [InlineData("{task: g, if: 'test -z \"$OFF\"'}", "", "OFF=1 snab t")]
    [InlineData("{task: g, ignore_error: true}", "", "FAIL=1 snab t")]
    [InlineData("g", "ignore_error: true, ", "FAIL=1 snab t")]
    [InlineData("{task: via, if: 'test -z \"$OFF\"'}", "", "OFF=1 snab t")]
    public void A_dependency_that_did_not_do_its_work_does_not_count_as_run(string dep, string keys, string without)
    {
        using var project = ProjectWith(
            $$"""
            g: {{{keys}}sources: [x], cmds: ['test -z "$FAIL" && cp x mid']}
            via: {deps: [g]}
            t: {{{Task}}, deps: [{{dep}}], cmds: [cp mid out]}
            """
        );
        project.Shell($"echo 1 > x; snab t; echo 2 > x; {without}; cat out; snab t; cat out").Is("1\n2");
    }

    [Fact]
    public void A_dependency_that_is_always_skipped_or_is_up_to_date_costs_no_hit()
    {
        using var project = ProjectWith(
            $$"""
            never: {if: 'false', cmds: [touch no]}
            g: {sources: [in], cmds: [cp in mid]}
            t: {{{Task}}, deps: [never, g], cmds: ['echo >> ~/runs; cp mid out']}
            u: {cache: true, sources: [in], deps: [g], cmds: ['echo >> ~/runs']}
            """
        );
        project
            .Shell($"snab t u; snab --no-deps u; snab --why t | grep ^t; {Clone}; snab t; wc -l < ~/runs")
            .Is("t is up to date\n2");
    }

    [Theory]
    [InlineData("{cmd: 'false', if: 'test -n \"$ON\"'}")]
    [InlineData("{task: fail, if: 'test -n \"$ON\"'}")]
    [InlineData("{task: own}")]
    [InlineData("{task: inner}")]
    [InlineData("{task: dep}")]
    public void The_outcome_of_an_if_is_in_the_key(string step)
    {
        using var project = ProjectWith(
            $$"""
            fail: 'false'
            own: {if: 'test -n "$ON"', cmds: ['false']}
            inner: [{cmd: 'false', if: 'test -n "$ON"'}]
            dep: {deps: [{task: fail, if: 'test -n "$ON"'}]}
            t: {{{Task}}, cmds: ['echo >> ~/runs; cp in out', {{step}}]}
            """
        );
        project
            .Shell(
                $"snab t; ON=1 snab --why t | grep outcome; {Clone}; ON=1 snab t || echo failed; snab t; wc -l < ~/runs"
            )
            .Is("  different outcome of a condition: test -n \"$ON\"\nfailed\n2");
    }

    [Fact]
    public void So_is_that_of_a_called_tasks_precondition()
    {
        using var project = ProjectWith(
            $$"""
            guarded: {preconditions: ['test -z "$ON"'], cmds: [cp in out]}
            t: {{{Task}}, cmds: [{task: guarded}]}
            """
        );
        project.Shell("snab t; rm out; ON=1 snab t || echo failed").Is("failed");
    }

    [Fact]
    public void A_run_that_turns_its_own_if_is_not_kept_and_is_up_to_date_afterwards()
    {
        using var project = ProjectWith($"t: {{{Task}, cmds: [cp in out, {{cmd: echo ran, if: test -e out}}]}}");
        project
            .Shell("snab t; snab t; snab cache | grep Results")
            .Is("ran\nResults:  0")
            .Says("'if: test -e out' was not known before the run");
    }

    [Theory]
    [InlineData("echo {{ snabfileDir }} > out", "cat out")]
    public void A_result_that_holds_the_projects_path_is_good_only_there(string cmd, string show)
    {
        using var project = ProjectWith($"t: {{{Task}, cmds: ['echo >> ~/runs; {cmd}']}}");
        project
            .Shell(
                $$"""
                snab t > /dev/null; rm out; snab t > /dev/null; snab --status t && wc -l < ~/runs
                cp -a . ../clone; cd ../clone; { snab t 2> /dev/null; {{show}}; } 2>&1 | sed 's,.*/,,'
                """
            )
            .Is("1\nclone");
    }

    [Theory]
    [InlineData("src/**", "v1", "v2")]
    [InlineData("src", "v1/a", "v2/a")]
    [InlineData("src/cur", "v1", "v2")]
    [InlineData("src/*", "nowhere", "elsewhere")]
    public void Where_a_link_among_the_sources_leads_is_in_the_key(string sources, string first, string second)
    {
        using var project = ProjectWith(
            $"t: {{cache: true, sources: ['{sources}'], generates: [out], cmds: ['echo >> ~/runs; rm -rf out; cp -a src out']}}"
        );
        project
            .With("src/v1/a", "same")
            .With("src/v2/a", "same")
            .Shell(
                $"for to in {first} {second} {first}; do ln -sfn $to src/cur; snab t; readlink out/cur; done; wc -l < ~/runs"
            )
            .Is($"{first}\n{second}\n{first}\n2");
    }

    [Theory]
    [InlineData("echo 2 > s/b; cat s/* > out; rm s/b", "s/b came and went")]
    [InlineData("mkdir s/d; echo 2 > s/d/b; cat s/d/b > out; rm -r s/d", "s/d came and went")]
    [InlineData("echo 2 > mid; cp mid out; echo 1 > mid", "mid was written to")]
    [InlineData("echo 2 > s/a; cp s/a out; echo 1 > s/a", "s/a was written to")]
    public void An_input_that_changed_and_changed_back_leaves_the_task_to_run_again(string meanwhile, string says)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "it needs inotify");
        using var project = ProjectWith(
            """
            g: {sources: [in], generates: [mid], cmds: [cp in mid]}
            t: {cache: true, deps: [g], sources: ['s/**'], generates: [out], cmds: ['cp s/a out; eval "$MEANWHILE"']}
            """
        );
        project.With("s/a", "1\n").Shell($"MEANWHILE='{meanwhile}' snab t; snab t; cat out").Is("1").Says(says);
    }

    [Fact]
    public void Outputs_and_temporary_files_beside_the_sources_are_no_change()
    {
        using var project = ProjectWith(
            "t: {cache: true, sources: ['*.c'], generates: [out], cmds: ['cat *.c > tmp; mv tmp out; mkdir d; rmdir d']}"
        );
        project.With("a.c", "1").Shell("snab t; rm out; snab t").Is().Says("restored");
    }

    [Theory]
    [InlineData("true", "chmod +x empty", "2")]
    [InlineData("{env: ['VITE_*']}", "export VITE_A=1", "2")]
    [InlineData("{env: ['VITE_*']}", "export OTHER_VITE_A=1", "1")]
    [InlineData("{key: {sh: 'echo $V >&2'}}", "export V=1", "2")]
    public void The_mode_of_an_empty_file_a_pattern_of_names_and_a_keys_stderr_count(
        string cache,
        string change,
        string runs
    )
    {
        using var project = ProjectWith($"t: {{cache: {cache}, sources: [empty], cmds: ['echo >> ~/runs']}}");
        project.Shell($"touch empty; snab t; {change}; snab t; wc -l < ~/runs").Is(runs);
    }

    [Theory]
    [InlineData("--force", "")]
    [InlineData("--no-cache", "")]
    [InlineData("--force", "../shared")]
    public void After_a_failure_an_earlier_success_with_the_same_key_does_not_come_back(string flag, string shared)
    {
        using var project = ProjectWith("t: {cache: true, sources: [in], cmds: ['echo >> ~/runs; test ! -e broken']}");
        project.Environment["SNAB_RESULTS"] = shared;
        project
            .Shell(
                $"snab t; touch broken; snab {flag} t; snab t || echo failed; rm broken; snab t; rm -r .snab; snab t; wc -l < ~/runs"
            )
            .Is("failed\n4");
    }

    private static Project ProjectWith(string tasks) =>
        Project.WithSnabfile($"tasks:\n  {tasks.Replace("\n", "\n  ")}").With("in", "1\n");
}
