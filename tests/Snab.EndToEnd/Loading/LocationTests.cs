namespace Snab.EndToEnd.Loading;

public class LocationTests
{
    [Theory]
    [InlineData("cd a/deep; snab t", "a")]
    [InlineData("cd b; snab t", "taskfile")]
    [InlineData("SNABFILE=a snab t", "a")]
    [InlineData("SNABFILE=a snab t --snabfile other.yml", "other")]
    [InlineData("cd a; snab only --snabfile=../other.yml", "only")]
    [InlineData("snab t", "root")]
    [InlineData("snab -d b t", "taskfile")]
    public void The_flag_wins_over_the_variable_and_that_over_the_nearest_file(string script, string stdout)
    {
        using var project = Project
            .WithSnabfile("tasks: {t: echo root}")
            .With("Taskfile.yml", "{version: 3, tasks: {t: echo hidden}}")
            .With("other.yml", "tasks: {t: echo other, only: echo only}")
            .With("a/.snab.yaml", "tasks: {t: echo a}")
            .With("a/deep/x", "")
            .With("b/Taskfile.dist.yaml", "{version: 3, tasks: {t: echo taskfile}}");
        project.Shell(script).Is(stdout);
    }

    [Fact]
    public void A_named_file_that_is_missing_is_not_searched_for()
    {
        using var project = Project.WithSnabfile("tasks: {t: echo root}");
        project.Shell("SNABFILE=nope snab t").Fails(66, "nope", "SNABFILE");
    }

    [Fact]
    public void The_search_stops_where_the_owner_changes()
    {
        using var project = Project.WithSnabfile("tasks: {t: echo root}").With("theirs/x", "");
        // Only root can give a folder away. Anyone else meets a new owner at /, and the search from their own folder works.
        if (Environment.IsPrivilegedProcess && OperatingSystem.IsLinux())
            project.Shell("chown 12345 theirs; cd theirs; snab t").Fails(66);
        else
            project.Shell("cd theirs; snab t").Is("root");
    }
}
