namespace Snab.EndToEnd.Services;

/// <summary>What becomes of services when something around them goes wrong.</summary>
public class ServiceFaultTests
{
    public ServiceFaultTests() => SnabBinary.RunSliceIfOrdinary();

    [Fact]
    public void A_variable_that_a_service_does_not_use_starts_no_second_one()
    {
        using var project = Servers.With(
            "tasks: {db: {SERVICE, cmds: [exec bash serve db]}, t: {deps: [{task: db, vars: {Z: 1}}, db], cmds: [echo t >> log]}}"
        );
        project.Shell("snab t > /dev/null; xargs < log").Is("+db t -db");
    }

    [Fact]
    public void A_process_without_parent_or_environment_still_ends_with_its_service()
    {
        using var project = Project.WithSnabfile(
            "tasks: {db: {service: true, cmds: ['env -i sleep 300 > /dev/null 2>&1 & echo $! > pid; sleep 0.2; exit 2']}}"
        );
        project.Shell("snab db; ps -o stat= -p $(cat pid) | grep -v Z || echo gone").Is("gone");
    }

    [Fact]
    public void A_failed_dependency_ends_the_wait_for_a_service_beside_it()
    {
        using var project = Project.WithSnabfile(
            "tasks: {db: {service: {ready: {log: never}, timeout: 1h}, cmds: [sleep 300]}, bad: exit 9, t: {deps: [db, bad], cmds: [echo t]}}"
        );
        project.Run("t").Fails(9);
    }

    [Fact]
    public void A_time_out_shows_what_the_probe_said_last()
    {
        using var project = Project
            .WithSnabfile("tasks: {db: {service: {ready: {sh: 'cat reason; false'}, timeout: 3s}, cmds: [sleep 300]}}")
            .With("reason", "no role\n");
        project.Run("db").Fails(124, "(last: no role)");
    }

    [Fact]
    public void Under_watch_a_service_ends_with_the_one_that_it_needs()
    {
        using var project = Servers.With(
            "tasks: {db: {service: true, cmds: ['until [ -e crash ]; do sleep 0.05; done; exit 3']}, api: {SERVICE, deps: [db], cmds: [exec bash serve api]}}"
        );
        using var terminal = new Terminal(project).Enter("snab -w api").Shows("\"api\" is ready");
        project.With("crash", "");
        terminal.Shows("\"api\" is down until the next change: it needs \"db\"");
    }

    [Fact]
    public void Under_watch_a_renamed_service_stops_before_its_successor_starts()
    {
        const string Yaml = "tasks: {NAME: {SERVICE, cmds: [exec bash serve NAME]}, dev: {deps: [NAME]}}";
        using var project = Servers.With(Yaml.Replace("NAME", "old"));
        using var terminal = new Terminal(project).Enter("snab -w dev").Shows("\"old\" is ready");
        project.With(".snab.yml", project.Read(".snab.yml").Replace("old", "new"));
        terminal.Shows("\"new\" is ready");
        Assert.Equal("+old\n-old\n+new\n", project.Read("log"));
    }

    [Fact]
    public void The_critical_path_goes_through_the_service_that_a_task_waited_for()
    {
        using var project = Servers.With(
            "tasks: {db: {SERVICE, cmds: ['until [ -e done ]; do sleep 0.02; done; sleep 1; exec bash serve db']}, quick: touch done, t: {deps: [db, quick], cmds: [sleep 0.01]}}"
        );
        project.Run("t", "--timings").Says("* db", "  quick");
    }

    [Fact]
    public void Under_watch_an_edit_of_the_teardown_does_not_repeat_the_setup()
    {
        using var project = Servers.With(
            "setup: [echo setup >> log]\nteardown: [echo old]\ntasks: {db: {SERVICE, cmds: [exec bash serve db]}, t: {deps: [db], cmds: [echo old t]}}"
        );
        using var terminal = new Terminal(project).Enter("snab -w t").Shows("old t");
        project.With(".snab.yml", project.Read(".snab.yml").Replace("old", "new"));
        terminal.Shows("new t");
        Assert.Equal("setup\n+db\n", project.Read("log"));
    }

    [Fact]
    public void A_task_whose_service_fails_has_not_started()
    {
        using var project = Servers
            .With("tasks: {db: {SERVICE, cmds: [exit 7]}, t: {deps: [db], sources: [in], cmds: [echo ran]}}")
            .With("in", "");
        project.Shell("snab t --keep-going").Says("1 failed, 1 did not start");
    }

    [Fact]
    public void A_restart_names_the_file_that_changed_while_the_build_was_broken()
    {
        using var project = Servers
            .With(
                "tasks: {compile: {sources: [code], generates: [app], cmds: ['grep good code > app']}, api: {SERVICE, deps: [compile], sources: [page], cmds: [exec bash serve api]}}"
            )
            .With("code", "good")
            .With("page", "1");
        project
            .Shell(
                Servers.Await
                    + """
                    failures() { await "[ \$(grep -c 'compile failed' out) -ge $1 ]"; }
                    snab api --watch > out 2>&1 & await 'grep -q api log'
                    echo bad > code; failures 1; echo 2 > page; failures 2
                    echo good > code; await 'grep -q restarting out'; kill $!; wait; grep restarting out
                    """
            )
            .Prints("page");
    }

    [Fact]
    public void Under_watch_the_summary_counts_the_services_that_are_up()
    {
        using var project = Servers
            .With("tasks: {db: {SERVICE, cmds: [exec bash serve db]}, t: {deps: [db], sources: [in], cmds: [cat in]}}")
            .With("in", "1");
        using var terminal = new Terminal(project)
            .Enter("snab -w t --keep-going")
            .Shows("2 ran, 0 restored, 0 up to date");
        project.With("in", "2");
        terminal.Shows("1 ran, 0 restored, 1 up to date");
    }

    [Fact]
    public void Under_watch_the_service_of_a_members_setup_stays_up()
    {
        using var project = Servers
            .With("workspace: [a]\ntasks: {all: {deps: ['a:t']}}")
            .With(
                "a/.snab.yml",
                "schema_version: '1'\nsetup: [{task: db}]\ntasks: {db: {service: {ready: {log: up}}, dir: .., cmds: [exec bash serve db]}, t: {sources: [in], cmds: [cat in]}}"
            )
            .With("a/in", "first\n");
        using var terminal = new Terminal(project).Enter("snab -w all").Shows("first");
        foreach (var text in new[] { "second", "third" })
        {
            project.With("a/in", $"{text}\n");
            terminal.Shows(text);
        }
        Assert.Equal("+db\n", project.Read("log"));
    }

    [Fact]
    public void Keeping_going_starts_a_service_beside_a_failure()
    {
        using var project = Servers.With(
            "tasks: {db: {SERVICE, cmds: ['sleep 0.3; exec bash serve db']}, api: {SERVICE, deps: [db], cmds: [exec bash serve api]}, lint: exit 1, dev: {deps: [api, lint]}}"
        );
        project.Shell("snab dev --keep-going > out; grep + log | xargs").Is("+db +api");
    }

    [Fact]
    public void Why_knows_that_a_setup_starts_its_service_for_a_task_that_is_up_to_date()
    {
        using var project = Servers
            .With(
                "setup: [{task: db}]\ntasks: {db: {SERVICE, cmds: [exec bash serve db]}, t: {sources: [in], cmds: ['true']}}"
            )
            .With("in", "");
        project.Shell("snab t; snab t --why").Prints("db would be started", "t is up to date");
    }

    [Fact]
    public void A_teardown_starts_anew_a_service_that_the_run_has_used()
    {
        using var project = Servers.With(
            """
            teardown: [{task: dump}, echo cleaned >> log]
            tasks:
              db: {SERVICE, cmds: [{defer: echo defer >> log}, exec bash serve db]}
              dump: {deps: [db], cmds: [echo dump >> log]}
              t: {deps: [db], cmds: [echo t >> log]}
            """
        );
        project.Shell("snab t > /dev/null && xargs < log").Is("+db t -db defer +db dump cleaned -db defer");
    }

    [Fact]
    public void Under_watch_a_setup_repeats_its_builds_and_services_and_nothing_else()
    {
        using var project = Servers
            .With(
                """
                setup: [echo once >> log, {task: reset}, {task: prepare}, {task: db}]
                tasks:
                  prepare: [{task: build}]
                  reset: echo reset >> log
                  build: {sources: [in], generates: [out], cmds: [cp in out]}
                  db: {SERVICE, sources: [conf], cmds: [exec bash serve db]}
                  t: cat out conf | xargs
                """
            )
            .With("in", "first\n")
            .With("conf", "old\n");
        using var terminal = new Terminal(project).Enter("snab -w t").Shows("first old");
        project.With("in", "second\n");
        terminal.Shows("second old");
        project.With("conf", "new\n");
        terminal.Shows("second new");
        Assert.Equal("once\nreset\n+db\n-db\n+db\n", project.Read("log"));
    }

    [Fact]
    public void A_teardown_starts_anew_a_service_that_has_died()
    {
        using var project = Project.WithSnabfile(
            """
            teardown: [{task: dump}]
            tasks:
              db: {service: true, cmds: [rm -f crash, 'until [ -e crash ]; do sleep 0.05; done; exit 3']}
              dump: {deps: [db], cmds: [echo dump]}
              t: {deps: [db], cmds: [touch crash, sleep 300]}
            """
        );
        project.Run("t").Is("dump", exitCode: 3);
    }

    [Fact]
    public void Under_watch_a_service_that_only_the_teardown_needs_ends_with_it()
    {
        using var project = Servers.With(
            "teardown: [{task: dump}]\ntasks: {db: {SERVICE, cmds: [{defer: echo gone}, exec bash serve db]}, dump: {deps: [db], cmds: [echo dump]}, t: echo t}"
        );
        using var terminal = new Terminal(project).Enter("snab -w t").Shows("gone");
        Assert.Equal("+db\n-db\n", project.Read("log"));
    }
}
