namespace Snab.EndToEnd.Results;

/// <summary>Tools that skip work, or keep records of their own.</summary>
public class IncrementalToolTests
{
    private static Project Copying(string cache, string cmd = "mkdir -p out; cp src/* out") =>
        Project
            .WithSnabfile($"tasks: {{b: {{cache: {cache}, sources: [src], generates: [out], cmds: ['{cmd}']}}}}")
            .With("src/a", "")
            .With("src/b", "");

    [Fact]
    public void A_tool_is_not_trusted_to_remove_a_restored_file()
    {
        using var project = Copying("{outputs: incremental}");
        project.Shell("snab b; rm -r out; snab b; rm src/b; snab b; ls out").Is("a");
    }

    [Fact]
    public void The_hint_about_leftovers_works_at_once()
    {
        using var project = Copying("true");
        project
            .Shell(
                "snab b; rm src/b; snab b; sed 's/cache: true/cache: {outputs: clean}/' .snab.yml > t; mv t .snab.yml; snab b; ls out"
            )
            .Is("a");
    }

    [Fact]
    public void An_audit_sees_past_make_and_leaves_the_next_run_to_keep_the_result()
    {
        using var project = Copying("true", "make -s")
            .With("header", "")
            .With("Makefile", "out:\n\tcat header src/a > out\n");
        project
            .Shell("snab b; snab audit b | grep -c 'read.*header'; snab cache clear; snab b; snab cache")
            .Is()
            .Prints("1\n", "Results:  1\n");
    }

    [Fact]
    public void A_dependencys_output_that_holds_the_projects_path_is_named()
    {
        using var project = Project
            .WithSnabfile(
                "tasks: {r: {generates: [assets], cmds: [pwd > assets]}, b: {cache: true, deps: [r], sources: [in], cmds: ['true']}}"
            )
            .With("in", "");
        project.Run("b").Is().Says("assets holds the folder's path");
    }
}
