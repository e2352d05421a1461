using System.Text.Json;

namespace Snab.EndToEnd.Results;

/// <summary>What real tools do to a cache: hidden files, leftovers, paths in their output, colours and modes.</summary>
public class ToolchainTests
{
    private const string Clone = "mkdir ../clone; cp -R .snab.yml s ../clone; cd ../clone";

    public ToolchainTests() => SnabBinary.RunSliceIfOrdinary();

    [Theory]
    [InlineData("s", "echo 2 > s/.hidden", "2")]
    [InlineData("'s/**'", "echo 2 > far/a", "2")]
    [InlineData("'s/*'", "echo 2 > s/.hidden", "1")]
    [InlineData("s", "mkdir s/.git; echo 2 > s/.git/HEAD", "1")]
    [InlineData("'**'", "true", "1")]
    public void A_folder_that_is_taken_whole_counts_with_hidden_and_linked_files(
        string sources,
        string change,
        string runs
    )
    {
        using var project = ProjectWith("true", sources, ".out", "echo {{ TASK_SOURCES }} > .out")
            .With("s/.hidden", "")
            .With("far/a", "");
        project.Shell($"ln -s ../far s/l; snab t; {change}; snab t; wc -l < ~/runs; ! grep hidden .out").Is(runs);
    }

    [Theory]
    [InlineData("")]
    [InlineData("cache: true, ")]
    public void A_file_that_an_arg_names_is_an_input(string cache)
    {
        using var project = Project.WithSnabfile(
            $"tasks: {{t: {{{cache}args: [{{name: f, type: file}}], sources: [in], cmds: ['cat \"$1\"']}}}}"
        );
        project
            .With("in", "")
            .Shell("echo 1 > f; snab t f; snab t f; echo 2 > f; snab t f; echo 3 | snab t -; echo 4 | snab t -")
            .Is("1\n2\n3\n4");
    }

    [Theory]
    [InlineData("true", "a\nb\nmine", "a\n3")]
    [InlineData("{outputs: clean}", "a\nmine", "a\n3")]
    [InlineData("{outputs: incremental}", "a\nb\nmine", "a\nb\nmine\n2")]
    public void A_leftover_is_shared_only_when_the_file_vouches_for_it(string cache, string here, string there)
    {
        using var project = ProjectWith(cache, "s", "out", "mkdir -p out; cp s/* out").With("s/b", "");
        var outcome = project.Shell("snab t; rm s/b; touch out/mine; snab t; ls out").Is(here);
        Assert.Equal(
            cache == "true",
            outcome.Stderr.Contains("out/b is left from an earlier run", StringComparison.Ordinal)
        );
        project.Shell($"{Clone}; snab t; ls out; wc -l < ~/runs").Is(there);
    }

    [Fact]
    public void Clean_removes_what_a_failed_run_made_and_no_edited_file()
    {
        using var project = ProjectWith("{outputs: clean}", "s", "out", "mkdir -p out; cp s/* out; test ! -e s/bad")
            .With("s/b", "");
        project.Shell("touch s/bad; snab t; echo edit > out/b; rm s/b s/bad; snab t; ls out").Is("a\nb");
    }

    [Theory]
    [InlineData("echo \"at $PWD/x, not ${PWD}2\"", "at CLONE/x, not WORK2")]
    [InlineData("printf %s ${PWD%k}; sleep 0.2; echo k", "CLONE")]
    [InlineData("printf -- -I$PWD >&2", "-ICLONE")]
    public void A_replay_names_the_readers_folder(string cmd, string said)
    {
        using var project = ProjectWith("true", "s", "", cmd);
        project
            .Shell($"snab t &> /dev/null; {Clone}; snab --silent t 2>&1")
            .Is(said.Replace("CLONE", project.PathOf("../clone")).Replace("WORK", project.Root));
        project.Shell("wc -l < ~/runs").Is("1");
    }

    [Fact]
    public void The_file_that_binds_a_result_to_its_folder_is_named_once()
    {
        using var project = ProjectWith("true", "s", "out", "mkdir -p out; echo > out/fine; pwd > out/where");
        project.Run("t").Is().Says("out/where holds the folder's path", "PathMap").Lacks("fine");
        project.With("s/a", "2").Run("t").Is("", "");
    }

    [Theory]
    [InlineData("cp s/a tmp; cat tmp > s/a")]
    [InlineData("cp s/a s/tmp; mv s/tmp s/a")]
    [InlineData("touch s/a")]
    public void A_source_that_is_saved_again_with_the_same_bytes_has_not_changed(string cmd)
    {
        using var project = ProjectWith("true", "s", "", cmd);
        project.Shell($"snab t; snab t; {Clone}; snab t; wc -l < ~/runs").Is("1");
    }

    [Fact]
    public void An_input_that_changes_under_the_run_is_named()
    {
        using var project = ProjectWith("true", "'**/*.cs'", "", "mkdir -p obj; touch obj/Info.cs")
            .With("a.cs", "")
            .With(".gitignore", "obj/");
        project.Run("t").Is().Says("added: obj/Info.cs", "use_gitignore");
        project.Run("--why", "t").Is().Prints("added: obj/Info.cs");
    }

    [Fact]
    public void A_variable_that_is_left_out_counts_in_no_part_of_the_key()
    {
        using var project = Project
            .WithSnabfile(
                """
                env: {MY_PATH: '{{ environ.WHERE }}'}
                tasks:
                  first: {cmds: ['true']}
                  t: {deps: [first], cache: {env: ['SNAB_*', '!MY_*']}, sources: [s], cmds: ['echo >> ~/runs', {task: first}]}
                """
            )
            .With("s/a", "");
        project.Shell($"WHERE=a snab t; {Clone}; WHERE=b SNAB_RESULTS_TEAM=x snab t; wc -l < ~/runs").Is("1");
    }

    [Fact]
    public void The_parts_of_two_keys_show_what_differs_and_no_secret()
    {
        using var project = Project
            .WithSnabfile(
                "tasks: {t: {flags: [{name: key, secret: true}], cache: {env: [CC]}, sources: [in], cmds: [': {{ key | string.upcase }}']}}"
            )
            .With("in", "");
        Dictionary<string, string?> Parts(string cc) =>
            JsonDocument
                .Parse(project.Shell($"CC={cc} snab --why --json t --key hunter2").Is().Stdout)
                .RootElement.GetProperty("tasks")[0]
                .GetProperty("key_parts")
                .EnumerateArray()
                .ToDictionary(
                    part => $"{part.GetProperty("kind")} {part.GetProperty("name")}",
                    part => part.GetProperty("digest").GetString()
                );
        var (one, other) = (Parts("gcc"), Parts("clang"));
        Assert.Equal(["env CC"], one.Except(other).Select(part => part.Key));
        Assert.Equal(["flag --key", "rendered_cmd 1"], one.Where(part => part.Value is null).Select(part => part.Key));
    }

    [Fact]
    public void Why_does_not_promise_a_shared_result_that_the_run_refuses()
    {
        using var project = ProjectWith("true", "s", "out", "touch out/made").With("out/hand", "");
        project.Environment["SNAB_RESULTS"] = project.PathOf("../shared");
        project.Shell($"snab t; {Clone}; HOME=$PWD snab --why t").Is().Prints("t would run", "out/hand is missing");
    }

    [Fact]
    public void Tools_keep_their_colours_on_a_terminal_and_a_replay_into_a_pipe_has_none()
    {
        using var project = ProjectWith("true", "s", "", @"if test -t 1; then printf ""\033[31mred\033[0m\n""; fi");
        using (var terminal = new Terminal(project))
            terminal.Enter("snab t; echo code $?").Shows("red\ncode 0");
        project.Shell("rm -r .snab; snab t").Is("red").Says("restored");
    }

    [Fact]
    public void Restored_files_follow_the_readers_umask_and_have_one_time()
    {
        using var project = ProjectWith(
            "{replay: false}",
            "s",
            "out",
            "mkdir out; cd out; echo noise | tee a b c; chmod +x b; chmod 400 c"
        );
        project
            .Shell(
                "(umask 002; snab t > /dev/null); rm -rf out; umask 027; snab t; ls -ld out out/* | cut -c-10; test ! out/c -nt out/a"
            )
            .Is("drwxr-x---\n-rw-r-----\n-rwxr-x---\n-r--------");
    }

    private static Project ProjectWith(string cache, string sources, string generates, string cmd) =>
        Project
            .WithSnabfile(
                $"tasks:\n  t: {{cache: {cache}, sources: [{sources}], generates: [{generates}], cmds: ['echo >> ~/runs; {cmd}']}}"
            )
            .With("s/a", "1\n");
}
