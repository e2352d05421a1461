namespace Snab.EndToEnd.Engine;

/// <summary>When values are read, and when they make two calls the same.</summary>
public class SharedValueTests
{
    public SharedValueTests() => SnabBinary.RunSliceIfOrdinary();

    private const string Head = "schema_version: '1'\n";

    [Theory]
    [InlineData("", "", "lib.yml", "made fast")]
    [InlineData("vars: {unused: 1}", "vars: {unused: 2}", "lib.yml", "made fast")]
    [InlineData("", "", "{snabfile: lib.yml, vars: {mode: fast}}", "made fast")]
    [InlineData("", "", "{snabfile: lib.yml, vars: {mode: slow}}", "made fast\nmade slow")]
    [InlineData(
        "",
        "vars: {m: {sh: echo slow}}",
        "{snabfile: lib.yml, vars: {mode: '{{ m }}'}}",
        "made fast\nmade slow"
    )]
    [InlineData("", "", "{snabfile: lib.yml, dir: other}", "made fast\nmade fast")]
    [InlineData("env: {E: ' a'}", "env: {E: ' b'}", "lib.yml", "made fast a\nmade fast b")]
    public void A_file_included_twice_runs_a_dependency_once_for_the_same_values_and_folder(
        string inA,
        string inB,
        string includeInB,
        string made
    )
    {
        using var project = Diamond(inA, inB, includeInB)
            .With(
                "lib.yml",
                Head + "vars: {mode: fast}\ntasks: {prepare: [{task: inner}], inner: 'echo made {{ mode }}$E'}"
            );
        project.Shell("snab all | sort").Is(made);
    }

    [Fact]
    public void A_deferred_value_that_cannot_be_had_yet_is_read_when_it_can()
    {
        using var project = Project.WithSnabfile(
            "tasks: {t: {vars: {p: {sh: cat pid}}, cmds: [{defer: 'echo stop {{ p }}'}, echo 42 > pid, 'echo work {{ p }}']}}"
        );
        project.Run("t").Is("work 42\nstop 42");
    }

    [Fact]
    public void A_Taskfiles_deferred_call_works_its_variables_out_at_the_end()
    {
        using var project = Project.WithTaskfile(
            "tasks: {t: [{defer: {task: u, vars: {P: {sh: cat pid}}}}, echo 42 > pid], u: 'echo stop {{.P}}'}"
        );
        project.With("pid", "old").Run("-s", "t").Is("stop 42", "");
    }

    [Fact]
    public void A_variable_keeps_its_value_when_a_dependency_writes_a_dotenv_file()
    {
        using var project = Project.WithSnabfile(
            """
            tasks:
              t:
                dotenv: g.env
                vars: {v: {sh: 'echo >> runs; grep -c "" runs'}}
                deps: [{task: u, vars: {x: '{{ v }}'}}]
                cmd: echo {{ v }} $G
              u: echo G={{ x }} > g.env
            """
        );
        project.Run("t").Is("1 1", "");
    }

    [Fact]
    public void Both_names_of_a_shared_dependency_remember_its_run()
    {
        using var project = Diamond("", "", "lib.yml")
            .With("lib.yml", Head + "tasks: {prepare: {sources: [in], cmds: [cat in]}}");
        project.Shell("echo 1 > in; snab all; snab a go; snab b go").Is("1");
    }

    [Theory]
    [InlineData("defer: 'echo {{ before }} {{ EXIT_CODE }} {{ late.stdout }}'", "live 3 captured")]
    [InlineData("defer: 'echo {{.BEFORE}}'", "live")]
    [InlineData("defer: {task: say, vars: {text: '{{ before }} {{ EXIT_CODE }}'}}", "live 3")]
    [InlineData("defer: {task: say, vars: {text: {sh: cat mode}}}", "live")]
    [InlineData("defer: 'echo {{ TASK_SOURCES }}{{ if false }}{{ broken }}{{ end }}'", "mode")]
    public void A_deferred_cmd_has_the_values_of_the_moment_when_it_was_deferred(string step, string said)
    {
        using var project = Project
            .WithSnabfile(
                $$"""
                tasks:
                  say: {args: [{name: text}], cmds: ['echo $SNAB_ARG_TEXT']}
                  t:
                    vars: {before: {sh: cat mode}, broken: {sh: exit 1} }
                    sources: ['mode*']
                    method: none
                    cmds: [{ {{step}} }, {cmd: echo captured, capture: late}, echo testing | tee mode > mode2; exit 3]
                """
            )
            .With("mode", "live");
        project.Run("t").Is(said, exitCode: 3);
    }

    [Theory]
    [InlineData("dotenv: .session", "", "")]
    [InlineData("", "dotenv: [.session],", "")]
    [InlineData("", "dotenv: [.session], requires: {vars: [TOKEN]},", "TOKEN=old")]
    public void A_dotenv_file_that_a_dependency_writes_is_read(string ofFile, string ofTask, string before)
    {
        using var project = Project.WithSnabfile(
            $$$"""
            {{{ofFile}}}
            tasks:
              login: echo TOKEN=new > .session
              push: { {{{ofTask}}} deps: [login], vars: {t: '{{ environ.TOKEN }}'}, env: {AUTH: 'key {{ t }}'}, cmds: [echo $TOKEN $AUTH]}
            """
        );
        if (before != "")
            project.With(".session", before);
        project.Run("push").Is("new key new");
    }

    [Fact]
    public void Teardown_reads_the_dotenv_file_that_setup_wrote()
    {
        using var project = Project.WithSnabfile(
            "dotenv: .session\nsetup: [echo ID=7 > .session]\nteardown: [echo closing $ID]\ntasks: {t: echo using $ID}"
        );
        project.Run("t").Is("using 7\nclosing 7");
    }

    private static Project Diamond(string inA, string inB, string includeInB) =>
        Project
            .WithSnabfile("includes: {a: a.yml, b: b.yml}\ntasks: {all: {deps: ['a:go', 'b:go']}}")
            .With("a.yml", $"{Head}{inA}\nincludes: {{lib: lib.yml}}\ntasks: {{go: {{deps: ['lib:prepare']}}}}")
            .With("b.yml", $"{Head}{inB}\nincludes: {{lib: {includeInB}}}\ntasks: {{go: {{deps: ['lib:prepare']}}}}");
}
