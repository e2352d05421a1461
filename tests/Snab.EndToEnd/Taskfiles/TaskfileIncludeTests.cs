namespace Snab.EndToEnd.Taskfiles;

public class TaskfileIncludeTests
{
    public TaskfileIncludeTests() => SnabBinary.RunSliceIfOrdinary();

    [Theory]
    [InlineData("who", "", "leaf")]
    [InlineData(":who", "", "mid")]
    [InlineData("::who", "", "root")]
    [InlineData(":who", ", flatten: true", "root")]
    public void Each_leading_colon_leaves_one_namespace(string called, string midKeys, string reached)
    {
        using var project = Project
            .WithTaskfile(
                $"includes: {{mid: {{taskfile: mid.yml{midKeys}, excludes: [{(midKeys == "" ? "" : "who")}]}}}}\ntasks: {{who: echo root}}"
            )
            .With("mid.yml", "{version: 3, includes: {leaf: leaf.yml}, tasks: {who: echo mid}}")
            .With(
                "leaf.yml",
                $"{{version: 3, tasks: {{who: echo leaf, t: {{deps: ['{called}'], cmd: {{task: '{called}'}}}}}}}}"
            );
        project.Run("-s", midKeys == "" ? "mid:leaf:t" : "leaf:t").Is($"{reached}\n{reached}", "");
        project.Run("validate").Is();
    }

    [Fact]
    public void A_key_or_alias_with_a_leading_colon_belongs_to_the_includer()
    {
        using var project = Project
            .WithTaskfile("includes: {mid: mid.yml}\ntasks: {stray: [{task: ':stray'}]}")
            .With(
                "mid.yml",
                "{version: 3, run: once, includes: {leaf: leaf.yml}, tasks: {':init': [{task: own}], own: echo own}}"
            )
            .With(
                "leaf.yml",
                "{version: 3, tasks: {'::a': {run: once, cmd: echo a}, '::b': {run: once, cmd: echo b}, c: {aliases: [':up'], cmd: echo c}}}"
            );
        project.Run("-s", "init", "a", "b", "mid:up").Is("own\na\nb\nc", "");
        project.Run("mid::init").Is(exitCode: 200);
        project.Run("stray").Fails(201, "\":stray\" does not exist");
    }

    [Theory]
    [InlineData("set: [pipefail]", "false | echo on", "on")]
    [InlineData("shopt: [nullglob]", "echo no*", "no*")]
    [InlineData("run: once", "[{task: u}, {task: u}]", "u\nu")]
    [InlineData("method: none", "{deps: [s], cmd: {task: s}}", "s")]
    public void Some_keys_count_only_at_the_top_of_the_root_file(string key, string task, string stdout)
    {
        using var project = Project
            .WithTaskfile("includes: {i: i.yml}")
            .With("i.yml", $"version: 3\n{key}\ntasks: {{t: {task}, u: echo u, s: {{sources: [i.yml], cmd: echo s}}}}");
        project.Run("-s", "i:t").Is(stdout, "");
        project.Run("validate").Is().Says("i.yml:2:1: warning:", "included Taskfile");
    }

    [Fact]
    public void An_included_files_output_replaces_the_roots()
    {
        using var project = Project
            .WithTaskfile("output: group\nincludes: {i: i.yml}\ntasks: {t: echo hi}")
            .With("i.yml", "{version: 3, output: prefixed}");
        project.Run("-s", "t").Is("[t] hi", "");
    }

    [Theory]
    [InlineData("{{.ROOT_DIR}}", "mid")]
    [InlineData("{{.OF_ROOT}}", "mid")]
    [InlineData("{{.OWN}}", "own")]
    [InlineData("{{.GIVEN}}", "given")]
    public void An_includes_dir_sees_the_environment_and_its_own_files_variables(string dir, string folder)
    {
        using var project = Project
            .WithTaskfile("vars: {OF_ROOT: root}\nincludes: {mid: mid}")
            .With(
                "mid/Taskfile.yml",
                $"version: 3\nvars: {{OWN: '{{{{.ROOT_DIR}}}}/own'}}\nincludes: {{leaf: {{taskfile: leaf.yml, dir: '{dir}'}}}}"
            )
            .With("mid/leaf.yml", "{version: 3, tasks: {t: basename $PWD}}");
        project.Shell("GIVEN=given snab -s mid:leaf:t").Is(folder, "");
    }

    [Fact]
    public void In_a_Snabfile_a_leading_colon_means_the_root()
    {
        using var project = Project
            .WithSnabfile("includes: {mid: mid.yml}\ntasks: {who: echo root}")
            .With("mid.yml", "{schema_version: '1', includes: {leaf: leaf.yml}, tasks: {who: echo mid}}")
            .With("leaf.yml", "{schema_version: '1', tasks: {t: {deps: [':who']}}}");
        project.Run("mid", "leaf", "t").Is("root", "");
    }

    [Fact]
    public void A_long_form_include_works_out_its_includers_variables_again()
    {
        using var project = Project
            .WithTaskfile(
                """
                vars:
                  IMAGE: '{{.REGISTRY}}/{{.NAME}}:{{.TAG}}'
                  TAG: {sh: echo once >> count; echo v1}
                includes:
                  web: {taskfile: web.yml, vars: {REGISTRY: near}}
                  job: {taskfile: job.yml, vars: {REGISTRY: far, PORT: 2}}
                  short: job.yml
                """
            )
            .With("web.yml", "{version: 3, vars: {NAME: web, PORT: 1}, tasks: {t: 'echo {{.IMAGE}} {{.PORT}}'}}")
            .With("job.yml", "{version: 3, vars: {NAME: job}, tasks: {t: 'echo {{.IMAGE}} {{.PORT}}'}}");
        project.Run("-s", "web:t", "job:t", "short:t").Is("near/job:v1 1\nfar/job:v1 2\n/: 1", "");
        Assert.Equal("once\n", project.Read("count"));
        project.Run("-s", "job:t", "TAG=typed").Is("far/job:typed 2", "");
    }

    [Fact]
    public void Each_kind_of_sh_variable_runs_in_its_own_folder()
    {
        using var project = Project
            .WithTaskfile("includes: {i: {taskfile: sub, dir: sub, vars: {GIVEN: {sh: basename $PWD}}}}")
            .With(
                "sub/Taskfile.yml",
                """
                version: 3
                vars: {GLOBAL: {sh: basename $PWD}}
                tasks:
                  t: {dir: caller, cmd: {task: u, vars: {CALL: {sh: basename $PWD}}}}
                  u:
                    dir: deep
                    vars: {OWN: {sh: basename $PWD}}
                    cmd: echo {{.GIVEN}} {{.GLOBAL}} {{.CALL}} {{.OWN}}
                """
            );
        project.Run("-s", "i:t").Is("work sub work deep", "");
    }
}
