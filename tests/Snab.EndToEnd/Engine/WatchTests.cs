namespace Snab.EndToEnd.Engine;

public class WatchTests
{
    [Fact]
    public void It_sees_edits_new_files_and_saves_by_rename_but_not_its_own_output()
    {
        using var project = Project
            .WithSnabfile(
                "tasks: {t: {deps: [d]}, d: {sources: ['**/*.txt'], generates: [out.txt], cmds: ['echo $RANDOM$$ > out.txt; echo >> runs; echo \"saw [{{ changedFiles }}]\"']}}"
            )
            .With("a.txt", "1");
        using var terminal = new Terminal(project).Enter("snab --watch t; echo code $?").Shows("saw []");
        project.With("a.txt", "2");
        terminal.Shows("saw [a.txt]");
        project.With("new/deep/b.txt", "1");
        terminal.Shows("saw [new/deep/b.txt]");
        project.Shell("echo 3 > tmp; mv tmp c.txt");
        terminal.Shows("saw [c.txt]").Press("C-c").Shows("^C\nready$");
        Assert.Equal(4, project.Read("runs").Length);
    }

    [Fact]
    public void A_restart_waits_until_the_old_process_has_let_go()
    {
        using var project = Project
            .WithSnabfile(
                "tasks: {t: {watch: true, sources: [in], cmds: [\"mkdir port; trap 'sleep 0.5; rmdir port; exit' TERM; echo serving $(cat in); sleep 300 & wait\"]}}"
            )
            .With("in", "one");
        using var terminal = new Terminal(project).Enter("snab t").Shows("serving one");
        project.With("in", "two");
        terminal.Shows("serving two");
    }

    [Fact]
    public void A_task_file_that_is_saved_during_a_restart_is_not_missed()
    {
        using var project = Project
            .WithSnabfile(
                "tasks: {t: {sources: [in], cmds: [\"trap 'cp next .snab.yml' TERM; sleep 300 & echo first; wait\"]}}"
            )
            .With("next", "tasks: {t: {sources: [in], cmds: [echo second]}}")
            .With("in", "one");
        using var terminal = new Terminal(project).Enter("snab -w t").Shows("first");
        project.With("in", "two");
        terminal.Shows("second");
    }

    [Fact]
    public void An_edited_task_file_is_reloaded_and_a_broken_one_is_survived()
    {
        using var project = Project
            .WithTaskfile("tasks: {t: {method: none, sources: [in], cmds: [echo first]}}")
            .With("in", "");
        using var terminal = new Terminal(project).Enter("snab -sw t").Shows("first");
        project.With("Taskfile.yml", "tasks: [");
        terminal.Shows("error");
        project.With("Taskfile.yml", "version: 3\ntasks: {t: {sources: [in], cmds: [echo second]}}");
        terminal.Shows("second");
    }
}
