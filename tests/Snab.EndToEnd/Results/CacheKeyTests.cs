namespace Snab.EndToEnd.Results;

/// <summary>When a result comes back, and when it must not.</summary>
public class CacheKeyTests
{
    private const string Build = """
        dir: .
        tasks:
          head: {sources: [in], generates: [head], cmds: [head -1 in > head]}
          stamp: {sources: [lock], generates: [stamp], cmds: [touch stamp]}
          part: {sources: [part], cmds: [cat part >> out]}
          b:
            deps: [head, stamp]
            flags: [{name: mode, value: x}]
            vars: {extra: {sh: cat extra}}
            dotenv: [.env]
            cache: {env: [CC], key: {sh: cat version}}
            sources: ['src/*']
            generates: [out]
            cmds:
              - echo >> ~/runs; cat {{ snabfileDir }}/src/* > out
              - {task: part}
              - {script: finish.sh, if: 'test {{ extra }} = yes'}
        """;

    public CacheKeyTests() => SnabBinary.RunSliceIfOrdinary();

    [Theory]
    [InlineData("cp -R . ../clone; cd ../clone; rm -r .snab head stamp; touch src/a", false)]
    [InlineData("echo more >> in", false)]
    [InlineData("export UNRELATED=1", false)]
    [InlineData("echo 2 > in", true)]
    [InlineData("echo 2 > lock", true)]
    [InlineData("echo 2 > part", true)]
    [InlineData("echo 2 > version", true)]
    [InlineData("echo no > extra", true)]
    [InlineData("echo : >> finish.sh", true)]
    [InlineData("mv src/a src/b", true)]
    [InlineData("chmod +x src/a", true)]
    [InlineData("export CC=", true)]
    [InlineData("export LEVEL=2", true)]
    [InlineData("set -- --mode y", true)]
    [InlineData("set -- --force", true)]
    [InlineData("set -- --no-cache", true)]
    public void A_deleted_output_comes_back_unless_an_input_differs(string change, bool runsAgain)
    {
        using var project = Project
            .WithSnabfile(Build)
            .With("extra", "yes")
            .With("finish.sh", ":\n")
            .With(".env", "LEVEL=1");
        project
            .Shell(
                $"set -e; mkdir src; echo 1 | tee src/a in lock part version >&2; snab b; rm out; {change}; snab b \"$@\"; test -s out; wc -l < ~/runs"
            )
            .Is(runsAgain ? "2" : "1");
    }

    [Fact]
    public void In_a_taskfile_the_cmds_and_the_callers_environment_count_too()
    {
        using var project = Project.WithTaskfile(
            """
            silent: true
            env: {MODE: dev}
            tasks: {b: {cache: true, sources: [a], cmds: ['echo >> ~/runs; echo {{.V}} $MODE']}}
            """
        );
        project
            .With("a", "1")
            .Shell("snab b V=1; snab b V=2; MODE=x snab b V=2; MODE=y snab b V=2; snab b V=1; wc -l < ~/runs")
            .Is("1 dev\n2 dev\n2 x\n2 y\n1 dev\n4")
            .Says("task: Task \"b\" is restored from the cache");
    }

    [Theory]
    [InlineData("cmds: [touch out, 'false']", "")]
    [InlineData("ignore_error: true, cmds: [touch out, 'false']", "")]
    [InlineData("cmds: [touch out, {task: lax}]", "a cmd of \"lax\" failed")]
    [InlineData("cmds: ['touch out; kill -TERM $PPID; sleep 1']", "")]
    [InlineData("cmds: ['touch out; echo 2 > a']", "its inputs changed while it ran")]
    [InlineData("cmds: ['cp a old; echo 2 > a; cp a out; cp old a']", "a was written to more than once while it ran")]
    [InlineData("cmds: ['true']", "it did not generate out")]
    [InlineData("cmds: [mkfifo out]", "out is no file, folder or link")]
    [InlineData("cmds: ['touch out; printf hun; printf ter2']", "it printed a secret")]
    [InlineData("cmds: ['echo $SNAB_FLAG_KEY > out']", "out holds a secret")]
    [InlineData("interactive: true, cmds: [touch out]", "depends on what the user types")]
    public void An_unsound_run_is_not_kept(string keys, string says)
    {
        using var project = Project.WithSnabfile(
            $$"""
            tasks:
              lax: {ignore_error: true, cmds: ['false']}
              b: {flags: [{name: key, secret: true}], cache: true, sources: [a], generates: [out], {{keys}}}
            """
        );
        project.With("a", "1").Shell("snab b --key hunter2; snab cache").Is().Prints("Results:  0\n").Says(says);
    }

    [Fact]
    public void A_restore_over_the_outputs_of_a_called_task_makes_that_task_stale()
    {
        using var project = Project.WithSnabfile(
            """
            tasks:
              copy: {sources: [a], generates: [out], cmds: [cp a out]}
              b: {cache: true, sources: [a], generates: [out], cmds: [{task: copy}]}
            """
        );
        project.Shell("for n in 1 2 1; do echo $n > a; snab b; done; echo 2 > a; snab copy; cat out").Is("2");
    }

    [Fact]
    public void Working_out_the_key_does_not_settle_a_calls_variable_early()
    {
        using var project = Project.WithTaskfile(
            """
            silent: true
            tasks:
              b: {cache: true, sources: [a], cmds: [cp a copy, {task: say, vars: {V: {sh: cat copy}}}]}
              say: echo {{.V}}
            """
        );
        project.Shell("echo 1 > a; snab b; echo 2 > a; snab b").Is("1\n2");
    }

    [Fact]
    public void A_listing_runs_no_command_to_work_out_a_key()
    {
        using var project = Project.WithTaskfile(
            """
            tasks:
              b: {cache: true, deps: [first], sources: [a], cmds: ['true']}
              c: {cache: true, sources: [a], cmds: [{cmd: 'true', if: touch asked}]}
              first: {vars: {V: {sh: touch asked}}, cmds: ['true']}
            """
        );
        project.With("a", "1").Shell("snab --list-all --json && test ! -e asked").Is();
    }

    [Fact]
    public void Without_sources_the_key_draws_a_warning()
    {
        using var project = Project.WithSnabfile("tasks: {b: {cache: true, cmds: ['true']}}");
        project.Run("validate").Is().Says("'cache' has no effect without 'sources'");
    }
}
