namespace Snab.EndToEnd.Engine;

/// <summary>What a task has generated: as a reason to run it again, and as an input of its dependants.</summary>
public class OutputTests
{
    public OutputTests() => SnabBinary.RunSliceIfOrdinary();

    [Theory]
    [InlineData("", "app", "app")]
    [InlineData("", "bin", "bin/app")]
    [InlineData("cache: true, ", "'bin/*'", "bin/app")]
    public void An_overwritten_output_is_made_again_and_named(string cache, string generates, string file)
    {
        string Task(string name) =>
            $"{name}: {{{cache}sources: [in], generates: [{generates}], cmds: ['mkdir -p bin; echo {name} > {file}']}}";
        using var project = ProjectWith($"{Task("release")}\n{Task("debug")}");
        project
            .Shell(
                $"snab release debug; snab --why release | tail -1; snab release; cat {file}; touch {file}; snab --status release"
            )
            .Is($"  changed output: {file}\nrelease");
    }

    [Theory]
    [InlineData("cmds: [{task: a}, {task: b}, {task: c}]")]
    [InlineData("deps: [c]")]
    public void Tasks_that_share_a_folder_of_outputs_come_to_rest(string all)
    {
        string Task(string name, string deps) =>
            $"{name}: {{deps: [{deps}], sources: [in], generates: [dist], cmds: ['mkdir -p dist; echo $RANDOM$$ > dist/{name}; echo {name}']}}";
        using var project = ProjectWith($"{Task("a", "")}\n{Task("b", "a")}\n{Task("c", "b")}\nall: {{{all}}}");
        project.Shell("snab all; snab all; echo 2 > in; snab all; snab all").Is("a\nb\nc\na\nb\nc");
    }

    [Fact]
    public void A_file_that_only_a_status_guards_may_be_edited()
    {
        using var project = ProjectWith("t: {status: [test -e conf], generates: [conf], cmds: [cp in conf]}");
        project.Shell("snab t; echo mine > conf; snab t; cat conf").Is("mine");
    }

    [Theory]
    [InlineData("")]
    [InlineData("generates: [app], ")]
    [InlineData("cache: true, generates: [app], ")]
    public void A_task_that_reworks_an_output_in_place_is_never_skipped_after_a_rebuild(string keys)
    {
        using var project = ProjectWith(
            $$"""
            build: {sources: [in], generates: [app], cmds: [cp in app]}
            pack: {deps: [build]}
            sign: {deps: [pack], sources: [.snab.yml], {{keys}}cmds: [echo signed >> app]}
            """
        );
        project
            .Shell("snab sign; snab sign; cat app; snab build; cat app; snab sign; cat app")
            .Is("1\nsigned\n1\n1\nsigned");
    }

    [Theory]
    [InlineData("sources: [x], generates: [mid], cmds: [head -1 x > mid]")]
    [InlineData("generates: [mid], cmds: [head -1 x > mid]")]
    [InlineData("deps: [inner]")]
    [InlineData("sources: [x], cmds: [{task: inner}]")]
    public void What_a_dependency_generates_is_an_input(string dependency)
    {
        using var project = ProjectWith(
            $$"""
            inner: {sources: [x], generates: [mid], cmds: [head -1 x > mid]}
            g: {{{dependency}}}
            t: {deps: [g], sources: [in], cmds: [cat mid]}
            """
        );
        project.Shell("echo 1 > x; snab t; echo more >> x; snab t; snab --status t; echo 2 > x; snab t").Is("1\n2");
        project.Shell("echo 3 > x; snab g; snab --why t").Is().Prints("different result of a dependency: g");
    }

    [Fact]
    public void An_empty_output_stands_for_the_inputs_of_its_task()
    {
        using var project = ProjectWith(
            "g: {sources: [x], generates: [stamp], cmds: [touch stamp]}\nt: {deps: [g], sources: [in], cmds: [cat x]}"
        );
        project.Shell("echo 1 > x; snab t; snab t; echo 2 > x; snab t").Is("1\n2");
    }

    [Fact]
    public void An_output_that_is_reworked_before_a_dependant_starts_counts_as_it_is_then()
    {
        using var project = ProjectWith(
            """
            build: {sources: [in], generates: [app], cmds: [cp in app]}
            sign: {deps: [build], cmds: [echo signed >> app]}
            pack: {deps: [build], sources: [in], generates: [box], cmds: [cp app box]}
            """
        );
        project.Shell("snab pack; snab sign pack; cat box; snab pack; cat box").Is("1\nsigned\n1");
    }

    [Theory]
    [InlineData("'s/*', '!s/*.md'", "s/a.md", "")]
    [InlineData("'s/*', '!s/*.md'", "s/a.c", "ran")]
    [InlineData("in, '!odd'", "'!odd'", "ran")]
    public void A_pattern_that_starts_with_a_bang_excludes_unless_a_file_has_that_name(
        string sources,
        string edited,
        string said
    )
    {
        using var project = ProjectWith($"t: {{sources: [{sources}], cmds: [echo ran]}}")
            .With("s/a.c", "")
            .With("!odd", "");
        project.Shell($"snab t > /dev/null; echo 2 > {edited}; snab t").Is(said);
    }

    [Fact]
    public void A_source_pattern_that_finds_nothing_is_named()
    {
        using var project = ProjectWith("t: {sources: [in, 'scr/**'], cmds: ['true']}");
        project
            .Shell("snab t; snab --why t; snab -v t")
            .Is("t is up to date\n  no file matches: scr/**")
            .Says("no file matches: scr/**");
    }

    [Fact]
    public void The_projects_path_in_a_value_is_not_the_same_as_none()
    {
        using var project = ProjectWith("t: {flags: [{name: to}], sources: [in], cmds: [': {{ to }}; echo ran']}");
        project
            .Shell("snab t --to $PWD/x; cp -R . ../moved; cd ../moved; snab t --to $PWD/x; snab t --to /x")
            .Is("ran\nran");
    }

    private static Project ProjectWith(string tasks) =>
        Project.WithSnabfile($"tasks:\n  {tasks.Replace("\n", "\n  ")}").With("in", "1\n");
}
