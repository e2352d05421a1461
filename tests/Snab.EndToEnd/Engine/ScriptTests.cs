namespace Snab.EndToEnd.Engine;

public class ScriptTests
{
    [Fact]
    public void A_script_knows_its_path_and_has_the_shells_settings_even_after_a_shebang()
    {
        using var project = Project
            .WithSnabfile("shell_rc: 'say() { argv \"$@\"; }'\ntasks: {t: {args: [{name: who}], script: my bin/t.sh}}")
            .With(
                "my bin/t.sh",
                "#!/usr/bin/env bash\nsay \"$@\" \"$SNAB_ARG_WHO\" '{{ x }}' \"${0##*/}\"\nfalse\necho not here\n"
            );
        project.Shell("cd 'my bin'; snab t 'A n'").Is("<A n><A n><{{ x }}><t.sh>", exitCode: 1);
    }

    [Fact]
    public void A_script_in_another_language_runs_where_it_lies()
    {
        using var project = Project
            .WithSnabfile("tasks: {t: {args: [{name: a}], cmds: [{script: t.pl, shell: perl}]}}")
            .With("t.pl", "print \"$0 @ARGV\";");
        project.Run("t", "x").Is($"{project.PathOf("t.pl")} x");
    }

    [Fact]
    public void A_callers_text_is_refused_where_a_script_would_run_it()
    {
        using var project = Project
            .WithSnabfile("tasks: {t: {args: [{name: n}], script: t.sh}}")
            .With("t.sh", "echo $(( SNAB_ARG_N + 1 ))");
        Assert.NotEqual(0, project.Run("t", "a[$(touch ran)]").ExitCode);
        Assert.False(project.Has("ran"));
    }

    [Fact]
    public void An_edited_script_makes_its_task_stale_and_a_missing_one_is_a_fault()
    {
        using var project = Project
            .WithSnabfile("tasks: {t: {sources: [in], script: t.sh}}")
            .With("in", "x")
            .With("t.sh", "echo one");
        project.Shell("snab t; snab t; echo 'echo two' > t.sh; snab t").Is("one\ntwo");
        project.Shell("rm t.sh; snab validate").Fails(78, "the script 't.sh' does not exist");
    }

    [Theory]
    [InlineData("app")]
    [InlineData("'{{ ROOT_DIR }}/app'")]
    public void The_files_dir_is_that_of_its_tasks_hooks_variables_and_includes(string dir)
    {
        using var project = Project
            .WithSnabfile(
                $"dir: {dir}\n"
                    + """
                    includes: {inner: lib/inner.yml}
                    setup: ['basename $PWD']
                    vars: {v: {sh: 'basename $PWD'}}
                    tasks: {t: ['echo {{ v }} ${PWD##*/}', {task: 'inner:t'}]}
                    """
            )
            .With("lib/inner.yml", "schema_version: '1'\ntasks: {t: 'basename $PWD'}");
        project.Shell("cd lib; snab t").Is("app\napp app\napp");
    }

    [Fact]
    public void An_included_program_without_subcommands_is_one_command()
    {
        using var project = Project
            .WithSnabfile("includes: {grab: grab.yml}")
            .With(
                "grab.yml",
                "schema_version: '1'\nargs: [{name: url}]\nflags: [{name: n}]\ncmds: ['echo {{ url }} {{ n }}']"
            );
        project.Run("grab", "a", "--n", "2").Is("a 2");
    }

    [Fact]
    public void A_shell_rc_with_templates_reaches_every_variable_but_those_that_it_needs()
    {
        using var project = Project
            .WithSnabfile(
                """
                shell_rc: source {{ lib }}
                vars: {v: {sh: fn}, lib: {sh: 'echo x >> asked; echo ./lib.sh'}}
                tasks: {t: 'echo {{ lib }} {{ v }}; cat asked', u: 'echo {{ v }}'}
                """
            )
            .With("lib.sh", "fn() { echo from lib; }");
        project.Shell("snab t; snab u").Is("./lib.sh from lib\nx\nfrom lib");
    }
}
