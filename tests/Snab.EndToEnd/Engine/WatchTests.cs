namespace Snab.EndToEnd.Engine;

public class WatchTests
{
    public WatchTests() => SnabBinary.RunSliceIfOrdinary();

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
    public void It_sees_the_sources_of_a_hooks_task_and_does_not_loop_on_an_output_reworked_in_place()
    {
        using var project = Project
            .WithSnabfile(
                """
                setup: [{task: build}]
                tasks:
                  build: {sources: [in], generates: [app], cmds: [cp in app]}
                  sign: {sources: [app], cmds: ['echo signed >> app; echo >> runs; echo "done $(head -1 app)"']}
                """
            )
            .With("in", "one\n");
        using var terminal = new Terminal(project).Enter("snab --watch sign").Shows("done one");
        project.With("in", "two\n");
        terminal.Shows("done two").Press("C-c").Shows("ready$");
        Assert.Equal(2, project.Read("runs").Length);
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

    [Theory]
    [InlineData("cp -a src copy; mv src old; mv copy src", "echo two > src/deep/a")]
    [InlineData("cp -a src copy; rm -r src; cp -a copy src", "echo two > src/deep/a")]
    [InlineData("cp -a src/deep copy; rm -r src/deep; mv copy src/deep", "echo two > src/deep/a")]
    [InlineData("true", "echo two > far/real")]
    [InlineData("echo one > far/other; ln -sfn other far/hop", "echo two > far/other")]
    [InlineData("true", "mkdir far/lib/new; echo two > far/lib/new/b")]
    public void It_follows_folders_that_are_replaced_and_links(string rearrange, string edit)
    {
        using var project = Project
            .WithTaskfile(
                "tasks: {t: {sources: [mark, 'src/**/*'], cmds: ['echo saw $(cat mark) $(grep -Rh two src)']}}"
            )
            .With("mark", "first")
            .With("src/deep/a", "one\n")
            .With("far/real", "one\n")
            .With("far/lib/c", "");
        project.Shell("ln -s real far/hop; ln -s ../far/hop src/link; ln -s ../far/lib src/lib");
        using var terminal = new Terminal(project).Enter("snab -sw t").Shows("saw first");
        project.Shell(rearrange).Is();
        // Longer than the watch takes to find that nothing has changed.
        project.Shell($"sleep 0.4; {edit}").Is();
        terminal.Shows("saw first two");
    }

    [Fact]
    public void A_flag_bound_to_dotenv_gets_the_new_value_and_a_bad_one_is_survived()
    {
        using var project = Project
            .WithSnabfile(
                "dotenv: .env\ntasks: {t: {flags: [{name: port, type: int, env: PORT}], sources: [.env], cmds: ['echo port {{ port }}']}}"
            )
            .With(".env", "PORT=1");
        using var terminal = new Terminal(project).Enter("snab -w t").Shows("port 1");
        project.With(".env", "PORT=x");
        terminal.Shows("invalid value 'x'");
        project.With(".env", "PORT=2");
        terminal.Shows("port 2");
    }

    [Fact]
    public void A_dotenv_file_that_is_saved_between_binding_and_watching_is_not_missed()
    {
        // The variable's command runs when the watch works out the sources, which is after the flag has its value.
        using var project = Project
            .WithSnabfile(
                """
                dotenv: .env
                tasks:
                  t:
                    flags: [{name: port, type: int, env: PORT}]
                    vars: {file: {sh: 'if grep -q 2 .env; then echo PORT=3 > .env; fi; echo .env'}}
                    sources: ['{{ file }}']
                    cmds: ['echo port {{ port }}']
                """
            )
            .With(".env", "PORT=1");
        using var terminal = new Terminal(project).Enter("snab -w t").Shows("port 1");
        project.With(".env", "PORT=2");
        terminal.Shows("port 3");
    }

    [Fact]
    public void A_glob_is_watched_with_the_tasks_environment()
    {
        using var project = Project
            .WithSnabfile("tasks: {t: {env: {SRC: lib}, sources: ['./$SRC/*'], cmds: ['echo saw $(cat lib/a)']}}")
            .With("lib/a", "one");
        using var terminal = new Terminal(project).Enter("snab -w t").Shows("saw one");
        project.With("lib/a", "two");
        terminal.Shows("saw two");
    }

    [Fact]
    public void A_task_that_touches_its_own_source_settles()
    {
        using var project = Project
            .WithSnabfile(
                "tasks: {t: {method: timestamp, sources: [in], cmds: ['echo >> runs; touch in; sleep 0.5; echo \"done $(cat in)\"']}}"
            )
            .With("in", "one");
        using var terminal = new Terminal(project).Enter("snab -w t").Shows("done one");
        Assert.Equal("\n", project.Read("runs"));
        // Once the run is over, a touch is the user's.
        Wait.Until(() => project.Shell("touch in; sleep 0.3; cat runs").Stdout.Length > 1, () => terminal.Screen);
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

    [Fact]
    public void A_restart_ends_what_a_finished_cmd_left_in_the_background()
    {
        using var project = Project
            .WithSnabfile(
                "tasks: {t: {sources: [in], cmds: ['pgrep -f \"^sleep 3${PPID}1\" > /dev/null || free=yes; sleep 3${PPID}1 & echo ${free:+free} $(cat in)']}}"
            )
            .With("in", "one");
        using var terminal = new Terminal(project).Enter("snab --watch t").Shows("free one");
        project.With("in", "two");
        terminal.Shows("free two").Press("C-c").Shows("^C\nready$");
    }

    [Fact]
    public void The_file_that_a_flag_names_is_watched()
    {
        using var project = Project
            .WithSnabfile(
                "tasks: {t: {flags: [{name: f, type: file}], sources: [rules], cmds: ['echo saw $(cat {{ f }})']}}"
            )
            .With("rules", "")
            .With("x", "one");
        using var terminal = new Terminal(project).Enter("snab -w t --f x").Shows("saw one");
        project.With("x", "two");
        terminal.Shows("saw two");
    }
}
