namespace Snab.EndToEnd.CommandLine;

public class InterfaceKeyTests
{
    [Fact]
    public void A_check_runs_for_each_item_before_anything_else()
    {
        using var project = Project
            .WithSnabfile(
                """
                setup: [echo set up]
                tasks:
                  open:
                    args: [{name: book, multiple: true, check: {sh: 'test -e {{ book }}', msg: 'no {{ book }} here'}}]
                    flags: [{name: pin, secret: true, value: '1234', check: {sh: 'test "$SNAB_FLAG_PIN" = 1234'}}]
                    dir: '{{ if book.size > 2 }}made{{ else }}.{{ end }}'
                    cmds: ['argv {{ book }}']
                  call: [{task: open, vars: {book: blue}}]
                """
            )
            .With("red", "")
            .With("a b", "");
        project.Run("open", "red", "a b").Is("set up\n<red><a b>");
        project.Run("open", "red", "$(touch MARK)", "red").Fails(2, "<book>", "no $(touch MARK) here");
        project.Run("open", "--pin", "hunter22").Fails(2, "--pin", "failed").Lacks("hunter22");
        project.Run("call").Is("set up", exitCode: 2).Says("no blue here");
        Assert.False(project.Has("MARK") || project.Has("made"));
    }

    [Fact]
    public void Required_args_can_stand_on_both_sides_of_a_list()
    {
        using var project = Project.WithSnabfile(
            """
            tasks:
              t:
                args: [{name: a}, {name: from, multiple: true, choices: [x, y]}, {name: to, choices: [z]}]
                cmds: ['argv {{ a }} "{{ from }}" {{ to }}']
              cp: {args: [{name: from, multiple: true, required: true}, {name: to}], cmds: ['argv "$@"']}
            """
        );
        project.Shell("snab t 1 x y z; snab t 1 z; snab cp -- -a b c").Is("<1><x y><z>\n<1><><z>\n<-a><b><c>");
        project.Run("cp", "only").Fails(2, "<to> is missing");
        project.Run("cp", "--help").Is().Prints("<from>... <to>");
        project.Run("__complete", "fish", "t", "1", "x", "").Is("x\ny\nz");
    }

    [Theory]
    [InlineData("{name: a, multiple: true}, {name: b, multiple: true}", "can follow")]
    [InlineData("{name: a, multiple: true}, {name: b, value: x}", "can follow")]
    [InlineData("{name: a, value: x}, {name: b, multiple: true}, {name: c}", "follows the optional <a>")]
    public void Args_that_words_cannot_be_shared_among_are_refused(string args, string reason)
    {
        using var project = Project.WithSnabfile($"tasks: {{t: {{args: [{args}], cmds: [pwd]}}}}");
        project.Run("validate").Fails(78, reason);
    }

    [Fact]
    public void Help_and_docs_have_value_names_paragraphs_optional_variables_and_confirmations()
    {
        using var project = Project.WithSnabfile(
            """
            tasks:
              find:
                flags: [{name: since, value_name: DATE, usage: "The first\nday.\n\nAs in 2020-01-31."}]
                requires: {env: [{name: FIND_PAGER, usage: What shows it, optional: true}]}
                prompt: Sure?
                cmds: [echo found]
            """
        );
        project
            .Run("find", "--help")
            .Is()
            .Prints(
                "--since DATE   The first day.\n\n" + new string(' ', 21) + "As in",
                "Optional environment variables:\n  FIND_PAGER"
            );
        project.Run("find", "--yes").Is("found");
        project
            .Shell("snab docs generate --single-file && snab docs generate --single-file --format man && cat docs/*")
            .Is()
            .Prints("day.<br><br>As in", "day.\n.IP\nAs in", "runs; --yes answers", @"runs; \-\-yes answers");
    }

    [Fact]
    public void A_variable_that_a_group_requires_stays_required()
    {
        using var project = Project.WithSnabfile(
            "tasks: {g: {requires: {env: [KEY]}, tasks: {t: {requires: {env: [{name: KEY, optional: true}]}, cmds: [pwd]}}}}"
        );
        project.Run("g", "t").Fails(1, "KEY");
    }

    [Fact]
    public void The_least_version_is_reported_before_unknown_keys()
    {
        using var project = Project.WithSnabfile("requires: {snab: '99.1'}\nfuture: 1\ntasks: {t: echo went}");
        project.Run("t").Fails(78, "needs snab 99.1").Lacks("future");
        project.Shell("sed -i 's/99.1/soon/; /future/d' .snab.yml; snab t").Fails(78, "not a version");
        project.Shell("sed -i 's/soon/1.1/' .snab.yml; snab t").Is("went");
    }

    [Fact]
    public void A_version_can_come_from_a_command_that_help_does_not_run()
    {
        using var project = Project
            .WithSnabfile("version: {sh: 'touch asked; cat VERSION'}\ntasks: {t: pwd}")
            .With("VERSION", "4.5.6\n");
        project.Shell("snab --help && snab --list --json && snab validate && snab t && test ! -e asked").Is();
        project.Shell("mkdir sub; cd sub; snab --version").Is().Prints("boa 4.5.6");
    }

    [Fact]
    public void Pack_keeps_that_version()
    {
        SnabBinary.RequireNative();
        using var project = Project
            .WithSnabfile("version: {sh: cat VERSION}\ntasks: {t: pwd}")
            .With("VERSION", "4.5.6\n");
        project
            .Shell("snab pack -o boa && rm VERSION && ./boa --version && ./boa --help | head -1")
            .Is("boa 4.5.6\nboa 4.5.6");
    }

    [Fact]
    public void An_installed_default_command_keeps_the_words_of_unlisted_built_ins()
    {
        using var project = Project.WithSnabfile(
            "default: get\ntasks: {get: {args: [{name: a}], cmds: ['argv {{ a }}']}, list: pwd}"
        );
        project.Run("install", "--bin-dir", project.PathOf("bin")).Is();
        project.Shell("bin/boa schema; bin/boa validate; bin/boa origin").Is("<schema>\n<validate>\n<origin>");
        project.Shell("bin/boa origin validate; bin/boa version").Is("boa (no version)").Says("is valid");
    }

    [Fact]
    public void An_include_under_a_groups_name_has_its_guards_and_its_alias()
    {
        using var project = Project
            .WithSnabfile(
                """
                includes: {'db:x': x.yml}
                tasks:
                  db:
                    aliases: [d]
                    requires: {env: [DB]}
                    flags: [{name: want, value: ok, persistent: true}]
                    preconditions: [{sh: 'test "$DB" = {{ want }}', msg: wrong database}]
                    tasks: {up: {aliases: [u], cmds: [echo up]}}
                  call: [{task: 'd:up'}]
                  'db:own': {flags: [{name: want, value: mine}], cmds: [echo own]}
                """
            )
            .With("x.yml", "schema_version: '1'\ntasks: {drop: echo dropped}");
        project.Run("db:x:drop").Fails(1, "DB");
        project.Shell("DB=no snab db x drop").Fails(1, "wrong database");
        project
            .Shell("export DB=no; snab db --want no x drop; snab db:x drop --want no; DB=mine snab db:own")
            .Is("dropped\ndropped\nown");
        project.Shell("export DB=ok; snab d:x:drop; snab d:up; snab d:u; snab call").Is("dropped\nup\nup\nup");
    }

    [Fact]
    public void The_menu_asks_for_one_of_the_flags_that_are_required_together()
    {
        using var project = Project.WithSnabfile(
            "tasks: {t: {flags: [{name: id}, {name: tag}], requires: {one_of: [id, tag]}, cmds: ['argv {{ tag }}']}}"
        );
        using var terminal = new Terminal(project).Enter("snab t --menu");
        terminal.Shows("--id").Press("Enter").Shows("--tag").Press("Enter").Shows("> --id").Press("Down", "Enter");
        terminal.EndsWith("--tag:").Enter("v1").Shows("<v1>");
    }
}
