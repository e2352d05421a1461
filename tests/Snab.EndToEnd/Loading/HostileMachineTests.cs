namespace Snab.EndToEnd.Loading;

public class HostileMachineTests
{
    private const string File = "tasks: {t: {sources: [in], cmds: [echo ran]}}";

    [Fact]
    public void A_deleted_working_folder_is_named()
    {
        using var project = Project.WithSnabfile(File);
        project.Shell("mkdir gone; cd gone; rmdir ../gone; snab t").Fails(66, "working folder no longer exists");
    }

    [Fact]
    public void A_missing_temporary_folder_is_named_when_held_output_needs_it()
    {
        using var project = Project.WithSnabfile("output: group\ntasks: {t: seq 200000}");
        project.Shell("TMPDIR=$PWD/gone snab t > /dev/null").Fails(1, project.PathOf("gone"), "TMPDIR");
    }

    [Fact]
    public void A_reader_that_has_gone_ends_snab_without_a_word()
    {
        using var project = Project.WithSnabfile(File);
        project.Shell("mkfifo p; exec 3<>p 4>p 3<&-; snab --help >&4").Is("", "", exitCode: 141);
    }

    [Fact]
    public void A_closed_stdout_is_an_error_and_nothing_is_written_elsewhere()
    {
        using var project = Project.WithSnabfile(File);
        project.Shell("snab --help >&-").Fails(1, "cannot write to stdout");
    }

    [Fact]
    public void A_task_runs_with_all_three_streams_closed()
    {
        SnabBinary.RequireNative();
        using var project = Project.WithSnabfile("tasks: {t: [touch one, touch two]}");
        project.Shell("snab -vv t <&- >&- 2>&- && ls one two").Is("one\ntwo");
    }

    [Fact]
    public void A_full_disk_under_stdout_is_an_error()
    {
        Assert.SkipUnless(Path.Exists("/dev/full"), "there is no /dev/full");
        using var project = Project.WithSnabfile(File);
        project.Shell("snab schema > /dev/full").Fails(1, "No space left");
    }

    [Fact]
    public void A_write_that_fails_half_way_leaves_the_old_file_and_no_litter()
    {
        SnabBinary.RequireNative();
        using var project = Project.WithSnabfile(File);
        project.Run("docs", "generate").Is();
        var before = project.Read("docs/boa.md");
        project
            .Shell(
                $"echo 'description: {new string('x', 3000)}' >> .snab.yml; trap '' XFSZ; ulimit -f 1; snab docs generate"
            )
            .Fails(1, "docs");
        Assert.Equal(before, project.Read("docs/boa.md"));
        Assert.Equal(2, Directory.GetFiles(project.PathOf("docs")).Length);
    }

    [Fact]
    public void Freshness_works_where_the_state_folder_cannot_be_made()
    {
        using var project = Project.WithSnabfile(File).With("in", "").With(".snab", "a file in the way");
        project.Shell("snab t; snab t").Is("ran");
        Assert.Equal("a file in the way", project.Read(".snab"));
    }

    [Fact]
    public void Twenty_first_runs_at_once_all_succeed_and_leave_sound_state()
    {
        using var project = Project.WithSnabfile(File).With("in", "");
        project
            .Shell(
                "for i in $(seq 20); do (snab --force t || echo failed) & done | sort | uniq -c | tr -d ' '; snab --status t"
            )
            .Is("20ran")
            .Lacks("error", "cannot");
    }
}
