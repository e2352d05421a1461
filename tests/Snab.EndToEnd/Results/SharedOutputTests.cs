namespace Snab.EndToEnd.Results;

/// <summary>Tasks that name the same output, as a debug and a release build do.</summary>
public class SharedOutputTests
{
    private const string Builds = """
        tasks:
          debug: {sources: [in], generates: [x], cmds: ['sleep 0.1; echo debug > x']}
          release: {sources: [in], generates: [x], cmds: ['echo release > x; sleep 0.3']}
          both: {deps: [debug, release]}
          test: {deps: [release], cmds: ['true']}
          strip: {deps: [release], generates: [x], cmds: ['echo stripped > x']}
          pack: {deps: [release], cmds: [cat x]}
        """;

    [Theory]
    [InlineData("snab both")]
    [InlineData("snab release & snab debug; wait")]
    public void They_take_turns_so_that_neither_records_the_others_file(string overlap)
    {
        using var project = Project.WithSnabfile(Builds).With("in", "");
        project.Shell($"{overlap}; snab pack").Is("release");
    }

    [Theory]
    [InlineData("test debug pack", "release", 2)]
    [InlineData("test strip pack", "stripped", 1)]
    public void A_dependency_runs_again_once_an_unrelated_task_has_overwritten_its_output(
        string words,
        string packed,
        int turns
    )
    {
        using var project = Project.WithSnabfile(Builds).With("in", "");
        project.Shell($"snab --why {words} | grep -c ^release; snab {words}").Is($"{turns}\n{packed}");
    }

    [Fact]
    public void A_file_that_two_includes_give_different_environments_comes_to_rest()
    {
        const string Version = "schema_version: '1'\n";
        using var project = Project
            .WithSnabfile(
                "includes: {core: {snabfile: core, dir: core}, api: api}\ntasks: {all: {deps: ['core:build', 'api:core:build']}}"
            )
            .With("api/.snab.yml", Version + "env: {PORT: 1}\nincludes: {core: {snabfile: ../core, dir: ../core}}")
            .With(
                "core/.snab.yml",
                Version + "tasks: {build: {sources: [in], generates: [out], cmds: ['cp in out; echo built']}}"
            )
            .With("core/in", "");
        project.Shell("snab all > /dev/null; snab all; snab all").Is("");
    }

    [Fact]
    public void A_task_fails_when_its_dependencys_output_is_overwritten_under_it()
    {
        using var project = Project
            .WithSnabfile(
                """
                tasks:
                  release: {sources: [in], generates: [x], cmds: ['echo release > x']}
                  debug: {sources: [in], generates: [x], cmds: ['echo debug > x']}
                  pack: {deps: [release], cmds: ['touch begun; until grep -q debug x; do sleep 0.02; done']}
                  late: ['until [ -e begun ]; do sleep 0.02; done', {task: debug}]
                  all: {deps: [pack, late]}
                """
            )
            .With("in", "");
        project.Run("all").Fails(1, "\"pack\" needs the x of \"release\", which \"debug\" has overwritten");
    }
}
