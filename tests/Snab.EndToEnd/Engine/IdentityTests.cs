namespace Snab.EndToEnd.Engine;

/// <summary>A task is the same by whichever route it is reached.</summary>
public class IdentityTests
{
    private const string Head = "schema_version: '1'\ndir: .\n";

    [Theory]
    [InlineData("")]
    [InlineData("cache: true, ")]
    public void Every_route_to_a_task_shares_its_state(string cache)
    {
        using var project = Diamond(cache);
        project
            .Shell(
                "snab api build; snab web build; snab core build; (cd core; snab build); (cd web; snab build); wc -l < ~/runs"
            )
            .Is("1");
        project
            .Shell("echo 2 > core/in; (cd core; snab build); echo 1 > core/in; snab web build; cat core/out")
            .Is("1");
    }

    [Fact]
    public void A_result_from_the_root_is_restored_inside_the_sub_project_of_a_clone()
    {
        using var project = Diamond("cache: true, ");
        project
            .Shell(
                "snab api build; cp -R core ../clone; cd ../clone; rm -r out .snab; snab build; cat out; wc -l < ~/runs"
            )
            .Is("1\n1");
    }

    [Fact]
    public void A_sub_projects_result_may_lie_elsewhere_in_the_project()
    {
        using var project = Project
            .WithSnabfile("includes: {core: core}")
            .With(
                "core/.snab.yml",
                Head + "tasks: {b: {cache: true, sources: [in], generates: [../out], cmds: [cp in ../out]}}"
            )
            .With("core/in", "1");
        project.Shell("snab core b; rm out; snab core b; cat out").Is("1").Says("restored");
    }

    [Fact]
    public void Removing_the_roots_state_makes_a_sub_projects_task_run_again()
    {
        using var project = Diamond("");
        project.Shell("snab core build; rm -r .snab; snab core build; wc -l < ~/runs").Is("2");
    }

    [Fact]
    public void Calls_whose_values_choose_other_files_are_each_up_to_date()
    {
        using var project = Project.WithSnabfile(
            """
            tasks:
              one: {args: [{name: n}], sources: [in], generates: ['{{ n }}.o'], cmds: ['echo {{ n }} | tee {{ n }}.o']}
              use: {args: [{name: n}], sources: [in], cmds: ['echo use {{ n }}']}
            """
        );
        project
            .With("in", "")
            .Shell("for n in a b a; do snab one $n; snab use $n; done")
            .Is("a\nuse a\nb\nuse b\nuse a");
    }

    [Fact]
    public void Includes_that_give_a_taskfile_other_values_keep_their_own_state()
    {
        using var project = Project
            .WithTaskfile(
                "silent: true\nincludes: {a: {taskfile: t.yml, vars: {N: a}}, b: {taskfile: t.yml, vars: {N: b}}}"
            )
            .With("t.yml", "version: '3'\ntasks: {t: {sources: [in], cmds: ['echo {{.N}}']}}")
            .With("in", "");
        project.Shell("snab a:t b:t; snab a:t b:t").Is("a\nb");
    }

    [Theory]
    [InlineData("'echo made # mode'", "made")]
    [InlineData("'echo made {{ get . (print \"mo\" \"de\") }}'", "made a\nmade b")]
    [InlineData("'echo made {{ index . \"mode\" }}'", "made a\nmade b")]
    [InlineData("[{for: {var: mode}, cmd: 'echo made {{ ITEM }}'}]", "made a\nmade b")]
    public void Only_a_name_that_a_template_can_use_parts_two_includes(string cmds, string made)
    {
        using var project = Project
            .WithSnabfile(
                "includes: {a: {snabfile: l.yml, vars: {mode: a}}, b: {snabfile: l.yml, vars: {mode: b}}}\ntasks: {all: {deps: ['a:t', 'b:t']}}"
            )
            .With("l.yml", $"{Head}tasks: {{t: {cmds}}}");
        project.Shell("snab all | sort").Is(made);
    }

    [Theory]
    [InlineData(".snab.yml", "schema_version: '1'")]
    [InlineData("Taskfile.yml", "version: '3'")]
    public void A_second_run_waits_for_the_first_and_then_checks_again(string file, string head)
    {
        using var project = new Project()
            .With(
                file,
                head + "\ntasks: {t: {sources: [in], cmds: ['echo >> runs; until test -e go; do sleep 0.05; done']}}"
            )
            .With("in", "");
        project
            .Shell(
                """
                snab t & until test -e runs; do sleep 0.05; done
                snab t 2> said & until grep -qs waiting said; do sleep 0.05; done
                touch go; wait; wc -l < runs
                """
            )
            .Is("1");
    }

    [Fact]
    public void A_task_that_starts_itself_again_does_not_wait_for_its_own_lock()
    {
        using var project = Project.WithSnabfile(
            """tasks: {t: {sources: [in], cmds: ['if test -z "$INNER"; then INNER=1 snab t; else echo inner; fi']}}"""
        );
        project.With("in", "").Run("t").Is("inner");
    }

    private static Project Diamond(string cache)
    {
        const string User = Head + "includes: {core: ../core}\ntasks: {build: {deps: ['core:build']}}";
        return Project
            .WithSnabfile("vars: {unused: 1}\nincludes: {api: api, web: web, core: core}")
            .With("api/.snab.yml", User)
            .With("web/.snab.yml", User)
            .With(
                "core/.snab.yml",
                $"{Head}tasks: {{build: {{{cache}sources: [in], generates: [out], cmds: ['cp in out; echo >> ~/runs']}}}}"
            )
            .With("core/in", "1\n");
    }
}
