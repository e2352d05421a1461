namespace Snab.EndToEnd.Engine;

public class GroupTests
{
    [Fact]
    public void A_task_that_has_the_group_in_its_name_is_under_its_guards()
    {
        using var project = Project.WithSnabfile(
            "tasks: {'db:drop': echo dropped, db: {preconditions: [test -e allowed], tasks: {show: echo shown}}}"
        );
        project.Run("db", "drop").Fails(1, "allowed");
        project.With("allowed", "").Run("db:drop").Is("dropped");
    }

    [Fact]
    public void Groups_are_passed_outermost_first_and_once_in_a_run()
    {
        using var project = Project.WithSnabfile(
            """
            setup: [echo file >> log]
            tasks:
              up: echo dep >> log
              all: [{task: 'db:pg:a'}, {task: 'db:pg:b'}]
              db:
                prompt: Sure?
                setup: [echo setup >> log]
                teardown: [echo teardown >> log]
                deps: [up]
                preconditions: [echo outer >> log]
                tasks:
                  pg:
                    setup: [echo setup2 >> log]
                    teardown: [echo teardown2 >> log]
                    preconditions: [echo inner >> log]
                    tasks: {a: echo a >> log, b: echo b >> log}
            """
        );
        project
            .Shell("snab all --yes; xargs < log")
            .Is("file setup dep outer setup2 inner a b teardown2 teardown", "Sure? [assuming yes]");
    }

    [Fact]
    public void A_guard_is_checked_again_for_another_value_of_the_groups_flag()
    {
        using var project = Project.WithSnabfile(
            """
            tasks:
              both: [{task: 'db:drop'}, {task: 'db:drop', vars: {stage: prod}}]
              db:
                flags: [{name: stage, value: dev, persistent: true}]
                preconditions: [{sh: test $SNAB_FLAG_STAGE != prod, msg: not there}]
                tasks: {drop: 'echo {{ stage }}'}
            """
        );
        project.Run("both").Is("dev", exitCode: 1).Says("not there");
    }

    [Fact]
    public void A_guard_is_checked_again_for_another_value_that_it_reads()
    {
        using var project = Project.WithSnabfile(
            """
            tasks:
              both: [{task: 'db:drop', vars: {name: tmp}}, {task: 'db:drop', vars: {name: main}}]
              db:
                preconditions: [test $SNAB_ARG_NAME != main]
                tasks: {drop: {args: [{name: name}], cmds: ['echo {{ name }}']}}
            """
        );
        project.Run("both").Is("tmp", exitCode: 1);
    }

    [Fact]
    public void A_groups_deps_and_setup_may_call_its_own_commands()
    {
        using var project = Project.WithSnabfile(
            """
            tasks:
              test: {deps: [unit], tasks: {unit: echo unit, slow: echo slow}}
              db: {setup: [{task: open}], tasks: {open: echo open, drop: echo drop}}
            """
        );
        project
            .Shell("snab test; snab test unit; snab test slow; snab db drop")
            .Is("unit\nunit\nunit\nslow\nopen\ndrop");
    }

    [Fact]
    public void The_nearer_setting_wins_and_a_call_wins_over_a_groups_variable()
    {
        using var project = Project
            .WithSnabfile(
                """
                vars: {a: file, b: file}
                tasks:
                  call: [{task: 'g:show', vars: {b: call}}]
                  g:
                    dir: data
                    dotenv: [.env]
                    vars: {a: group, b: group, c: {sh: basename $PWD}}
                    env: {X: group, Y: group}
                    tasks:
                      show: {dir: other, env: {Y: own}, cmds: ['echo {{ a }} {{ b }} {{ c }} $X $Y $Z ${PWD##*/}']}
                """
            )
            .With("data/.env", "Z=dot");
        project.Run("call").Is("group call data group own dot other");
    }

    [Fact]
    public void A_group_guards_the_file_that_is_included_under_its_name()
    {
        using var project = Project
            .WithSnabfile("includes: {db: db.yml}\ntasks: {db: {prompt: 'Sure?'}}")
            .With("db.yml", "schema_version: '1'\ntasks: {drop: echo dropped}");
        project.Run("db", "drop").Fails(1, "--yes");
    }

    [Fact]
    public void A_parent_with_cmds_keeps_its_guard_and_validate_says_so()
    {
        using var project = Project.WithSnabfile(
            "tasks: {db: {preconditions: ['false'], cmds: [echo db], tasks: {drop: echo dropped}}}"
        );
        project.Run("db", "drop").Is("dropped");
        project.Run("validate").Is().Says("'preconditions' guards only 'db' itself");
    }

    [Fact]
    public void SnaBs_groups_keep_their_dir_to_themselves()
    {
        using var project = new Project().With(
            ".snab.yml",
            "tasks: {g: {dir: data, env: {X: x}, tasks: {t: 'echo $X ${PWD##*/}'}}}"
        );
        project.Run("g", "t").Is("x work");
    }

    [Fact]
    public void Calling_a_group_runs_its_default_which_must_exist()
    {
        using var project = Project.WithSnabfile(
            "tasks: {t: {deps: [log]}, log: {default: show, tasks: {show: echo shown}}}"
        );
        project.Run("t").Is("shown");
        project
            .Shell("sed -i.bak 's/default: show/default: shwo/' .snab.yml; snab t")
            .Fails(78, "did you mean 'show'?");
    }

    [Theory]
    [InlineData("tasks: {t: {prompt: 'Sure?', deps: [first]}, first: touch ran}")]
    [InlineData("tasks: {t: {prompt: {type: confirm, message: Sure}, deps: [first]}, first: touch ran}")]
    [InlineData("setup: [touch ran]\nvars: {v: {sh: echo x}}\ntasks: {t: {prompt: 'Drop {{ v }}?', cmds: [echo]}}")]
    [InlineData("tasks: {t: [{task: 'g:a'}], g: {setup: [touch ran], tasks: {a: {prompt: 'Sure?', cmds: [echo]}}}}")]
    public void Nothing_runs_before_a_confirmation(string yaml)
    {
        using var project = Project.WithSnabfile(yaml);
        project.Run("t").Fails(1, "--yes");
        Assert.False(project.Has("ran"));
        var asked = project.Run("t", "--yes").Is().Stderr;
        Assert.Single(asked.TrimEnd().Split('\n'));
        Assert.True(project.Has("ran"));
    }

    [Fact]
    public void A_task_that_is_skipped_or_up_to_date_does_not_ask()
    {
        using var project = Project.WithSnabfile(
            """
            setup: [touch ran]
            tasks:
              fresh: {prompt: 'Sure?', status: ['true'], cmds: [echo no]}
              skipped: {prompt: 'Sure?', if: 'false', cmds: [echo no]}
            """
        );
        project.Shell("snab fresh && snab skipped").Is("");
    }
}
