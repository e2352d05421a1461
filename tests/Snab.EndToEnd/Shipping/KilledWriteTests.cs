namespace Snab.EndToEnd.Shipping;

/// <summary>strace kills snab at each of its renames in turn, which is when a draft is whole and not yet in place.</summary>
public class KilledWriteTests
{
    private const int Killed = 137;

    [Theory]
    [InlineData("snab install --bin-dir ../home/bin", "../home/bin ../home/.local ../home/.config")]
    [InlineData("snab docs generate", "docs")]
    [InlineData("snab pack -o out/boa", "out")]
    public void Each_file_is_the_old_or_the_new_one_and_the_next_run_clears_up(string command, string folders)
    {
        using var project = NewProject();
        string[] Files() => Lines(project.Shell($"find {folders} -type f -exec cksum {{}} + | sort -k3").Is());
        void WriteVersion(int version) =>
            project.With(".snab.yml", $"name: boa\ntasks: {{t: {{description: v{version}, cmds: [':']}}}}");

        WriteVersion(2);
        project.Shell(command).Is();
        var after = Files();
        var kills = 0;
        while (true)
        {
            WriteVersion(1);
            project.Shell(command).Is();
            var before = Files();
            WriteVersion(2);
            if (!IsKilledAtRename(project, kills + 1, command))
                break;
            kills++;
            var left = Array.FindAll(Files(), file => !file.EndsWith(".tmp", StringComparison.Ordinal));
            Assert.Equal(after.Length, left.Length);
            Assert.Empty(left.Except([.. before, .. after]));
            project.Shell(command).Is();
            Assert.Equal(after, Files());
        }
        Assert.InRange(kills, after.Length, int.MaxValue);
    }

    [Fact]
    public void A_killed_state_write_never_hides_a_change_and_the_next_run_clears_up()
    {
        using var project = NewProject()
            .With(".snab.yml", "tasks: {t: {sources: [in], generates: [out], cmds: ['cat in > out']}}");
        var kills = 0;
        while (true)
        {
            project.With("in", "old").Run("t").Is();
            if (!IsKilledAtRename(project.With("in", "new"), kills + 1, "snab t"))
                break;
            kills++;
            project.Shell("echo newer > in; snab t; cat out; snab --status t; find .snab -name '*.tmp'").Is("newer");
        }
        Assert.InRange(kills, 2, int.MaxValue);
    }

    [Fact]
    public void A_killed_extraction_is_finished_by_the_next_run()
    {
        using var project = NewProject()
            .With(".snab.yml", "files: [a, b]\ntasks: {t: 'cat {{ snabfileDir }}/[ab]'}")
            .With("a", "a")
            .With("b", "b");
        project.Run("pack", "-o", "boa").Is();
        var kills = 0;
        while (IsKilledAtRename(project, kills + 1, "./boa t"))
        {
            kills++;
            project.Shell("./boa t; find ~/.cache -name '*.tmp'; rm -r ~/.cache").Is("ab");
        }
        Assert.InRange(kills, 4, int.MaxValue);
    }

    [Fact]
    public void Uninstall_clears_up_after_a_killed_install()
    {
        using var project = NewProject();
        project.Run("install", "--bin-dir", "bin").Is();
        Assert.True(IsKilledAtRename(project, 2, "snab install --bin-dir bin"));
        project.Shell("snab uninstall --bin-dir bin; find bin ~/.local ~/.config -type f").Is("");
    }

    [Fact]
    public void A_draft_in_use_and_a_users_file_with_a_like_name_stay()
    {
        Programs.Require("flock");
        using var project = Project
            .WithSnabfile("")
            .With("docs/.snab-abandone.d00.tmp", "")
            .With("docs/.snab-inuseinu.se0.tmp", "")
            .With("docs/.snab-notes.tmp", "");
        project
            .Shell("flock -s docs/.snab-inuseinu.se0.tmp snab docs generate; LC_ALL=C ls -A docs")
            .Is(".snab-inuseinu.se0.tmp\n.snab-notes.tmp\nboa.md");
    }

    private static Project NewProject()
    {
        SnabBinary.RequireNative();
        Programs.Require("strace");
        return Project.WithSnabfile("");
    }

    private static bool IsKilledAtRename(Project project, int number, string command)
    {
        var outcome = project.Shell(
            $"strace -f -o /dev/null -e trace=/^rename -e inject=/^rename:signal=KILL:when={number} {command}; exit $?"
        );
        Assert.True(outcome.ExitCode is 0 or Killed, outcome.ToString());
        return outcome.ExitCode == Killed;
    }

    private static string[] Lines(Outcome outcome) => outcome.Stdout.Split('\n', StringSplitOptions.RemoveEmptyEntries);
}
