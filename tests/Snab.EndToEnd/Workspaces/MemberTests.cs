namespace Snab.EndToEnd.Workspaces;

public class MemberTests
{
    [Fact]
    public void A_member_is_a_group_that_runs_in_its_folder_with_the_roots_settings()
    {
        using var project = Workspace.With("dir: .").WithMember("deep", "where: basename $PWD", "dir: sub,");
        project.Shell("snab core where; snab deep where; snab web build").Is("core\nblue\nsub\ncore built\nweb built");
        project.Run("assets").Fails(2, "unknown command");
    }

    [Fact]
    public void Inside_a_member_its_commands_come_first_and_share_the_roots_state()
    {
        using var project = Workspace.With("tasks: {build: echo root built, lint: echo root linted}");
        project
            .Shell(
                "cd packages/web/src; snab build; snab :core:where; snab :build; snab lint; cd ../../..; snab web build"
            )
            .Is("core built\nweb built\ncore\nblue\nroot built\nroot linted");
        project.Shell("cd packages/web; snab --list | head -4").Is("build\ntest\n:build\nlint");
        project.Shell("cd packages/web; snab").Is().Prints("Commands of web");
        project
            .Shell("cd packages/web; snab __complete fish :core:w; snab graph build")
            .Is()
            .Prints(":core:where\n", "core:build");
    }

    [Fact]
    public void Taskfiles_Makefiles_and_packages_are_members_too()
    {
        using var project = Workspace
            .With()
            .With(
                "packages/go/Taskfile.yml",
                "version: '3'\ntasks: {hi: {deps: [':core:build'], cmds: ['basename $PWD']}}"
            )
            .With("packages/c/Makefile", ".PHONY: hi\nhi:\n\t@echo $$TEAM $(notdir $(CURDIR))\n");
        project.Shell("snab --each hi --concurrency 1; cd packages/c; snab hi").Is("blue c\ncore built\ngo\nblue c");
    }

    [Fact]
    public void A_project_that_is_no_member_stays_alone_even_when_a_member_is_broken()
    {
        using var project = Workspace
            .With()
            .With("packages/notes/.snab.yml", "tasks: [")
            .With("other/.snab.yml", "tasks: {hi: 'echo [$TEAM]'}");
        project.Shell("cd other; snab hi").Is("[]");
        project.Shell("cd packages/core; snab where").Fails(78, "notes/.snab.yml");
    }

    [Fact]
    public void Two_members_of_one_name_are_an_error_until_an_include_renames_one()
    {
        const string Root = "schema_version: '1'\nworkspace: ['apps/*', 'libs/*', '!libs/old']\n";
        using var project = new Project().With(".snab.yml", Root);
        foreach (var folder in new[] { "apps/auth", "libs/auth", "libs/old" })
            project.With($"{folder}/.snab.yml", "tasks: {test: 'basename ${PWD%/*}'}");
        project.Run("auth", "test").Fails(78, "apps/auth and libs/auth", "includes: {other-auth: libs/auth}");
        project.With(".snab.yml", Root + "includes: {other-auth: libs/auth}");
        project.Shell("snab --each test --concurrency 1; cd libs/auth; snab test").Is("libs\napps\nlibs");
    }

    [Theory]
    [InlineData("workspace: [nowhere]", "'nowhere' names no folder")]
    [InlineData("tasks: {t: {deps: [{each: tset}]}}", "no member has a task 'tset'")]
    [InlineData("includes: {x: inner.yml}", "'workspace' works only in the root")]
    public void A_slip_is_named(string keys, string says)
    {
        using var project = Project.WithSnabfile(keys).With("inner.yml", "schema_version: '1'\nworkspace: [a]");
        project.Run("validate").Fails(78, says);
    }

    [Theory]
    [InlineData("--each test")]
    [InlineData("all")]
    public void Each_runs_the_task_once_in_every_member_that_has_it(string words)
    {
        SnabBinary.RunSliceIfOrdinary();
        using var project = Workspace
            .With("tasks: {all: {deps: [{each: test}]}}")
            .WithMember("zoo", "test: {deps: [':notes:test']}");
        project.Shell($"snab {words} | sort").Is("core built\ncore tested\nnotes tested\nweb built\nweb tested");
        project.Shell($"snab graph {words}; snab --why {words}").Is().Prints("web:build", "notes:test would run");
        project.Run("--each", "tset").Fails(2, "did you mean 'test'?");
    }

    [Theory]
    [InlineData("--each work", 2)]
    [InlineData("all", 2)]
    [InlineData("--each work --concurrency 3", 3)]
    [InlineData("--each work --concurrency 0", 5)]
    public void Each_runs_as_many_at_once_as_there_are_processors(string words, int most)
    {
        SnabBinary.RunSliceIfOrdinary();
        using var project = Project.WithSnabfile("workspace: ['packages/*']\ntasks: {all: {deps: [{each: work}]}}");
        project.Environment["DOTNET_PROCESSOR_COUNT"] = "2";
        // Each task waits until the wanted number have started, and then leaves time for one too many.
        var cmd =
            $"echo + >> ~/log; until [ $(grep -c + ~/log) -ge {most} ]; do sleep 0.02; done; sleep 0.2; echo - >> ~/log";
        foreach (var name in "abcde")
            project.WithMember($"{name}", $"work: '{cmd}'");
        project.Shell($"snab {words}; awk '{{ n += $1 1; if (n > m) m = n }} END {{ print m }}' ~/log").Is($"{most}");
    }

    [Fact]
    public void An_edit_of_any_member_or_a_new_member_is_seen_past_the_cache()
    {
        using var project = Workspace.With();
        project.Shell("snab notes test; snab notes test").Is("notes tested\nnotes tested");
        project.WithMember("notes", "test: echo edited").Run("notes", "test").Is("edited");
        project.WithMember("new", "test: {cmd: echo, typo: 1}").Run("notes", "test").Fails(78, "typo");
    }

    [Fact]
    public void Docs_are_those_of_the_whole_workspace_from_any_folder()
    {
        using var project = Workspace.With();
        project.Shell("snab docs generate ~/docs; cd packages/web; snab docs generate ~/docs --check").Is();
    }

    [Theory]
    [InlineData(".snab.yml", "schema_version: '1'", "")]
    [InlineData(".snab.yml", "schema_version: '1'", "cache: true,")]
    [InlineData("Taskfile.yml", "version: '3'", "")]
    public void A_dependant_follows_a_member_that_has_only_a_Makefile(string file, string version, string cache)
    {
        SnabBinary.RunSliceIfOrdinary();
        using var project = Workspace
            .With()
            .With("packages/ui/Makefile", ".PHONY: make\nmake:\n\t@cp in out\n")
            .With("packages/ui/in", "1")
            .With(
                $"packages/app/{file}",
                $"{version}\ntasks: {{show: {{{cache} deps: [':ui:make'], sources: ['{file}'], cmds: [cat ../ui/out]}}}}"
            );
        project.Shell($"{Workspace.Init}; echo > README; snab --each show --since main").Is("");
        project.Shell("snab app show; snab app show; echo 2 > packages/ui/in; snab --each show --since main").Is("12");
        project.Run("__complete", "fish", "--each", "sh").Is("show");
    }

    [Fact]
    public void An_older_file_that_has_the_new_keys_for_its_own_ends_still_runs()
    {
        using var project = new Project().With(
            ".snab.yml",
            "workspace: acme\ntasks: {t: {service: billing, cmds: [echo ran]}}"
        );
        project.Run("t").Is("ran");
        project.Run("validate").Is().Says("so 'workspace' is passed over", "so 'service' is passed over");
    }

    [Theory]
    [InlineData("build: {sources: [in], cmds: [cp in made]}")]
    [InlineData("copy: {sources: [in], cmds: [cp in made]}, build: [{task: copy}]")]
    public void A_dependency_without_generates_counts_by_its_sources(string tasks)
    {
        using var project = Workspace
            .With()
            .WithMember("lib", tasks)
            .WithMember("app", "build: {deps: [':lib:build'], sources: [in], cmds: [cat ../lib/made]}")
            .With("packages/lib/in", "1\n")
            .With("packages/app/in", "");
        project.Shell("snab app build; snab app build; echo 2 > packages/lib/in; snab app build").Is("1\n2");
    }

    [Fact]
    public void A_Taskfile_gets_the_roots_values_and_its_own_win()
    {
        using var project = Workspace
            .With(
                "vars: {V: {sh: 'echo {{ os }}-root | cut -d- -f2'}, W: root}\noutput: {group: {begin: '<{{ taskName }}'}}"
            )
            .With(
                "packages/go/Taskfile.yml",
                "version: '3'\nvars: {W: own}\ntasks: {t: {silent: true, cmds: ['echo $TEAM {{.TEAM}} {{.V}} {{.W}}']}}"
            );
        project.Run("go", "t").Is("<go:t\nblue blue root own");
    }

    [Fact]
    public void A_root_file_in_UTF16_is_found_from_a_member()
    {
        using var project = Workspace.With();
        File.WriteAllText(project.PathOf(".snab.yml"), project.Read(".snab.yml"), System.Text.Encoding.Unicode);
        project.Shell("cd packages/core; snab where").Is("core\nblue");
    }

    [Fact]
    public void The_roots_commands_run_in_its_folder_and_its_secrets_stay_masked()
    {
        using var project = Project
            .WithSnabfile(
                "workspace: ['packages/*']\nvars: {V: {sh: cat VERSION}}\nenv: {KEY: {value: hunter2, secret: true}}"
            )
            .With("VERSION", "7")
            .WithMember("a", "t: 'echo {{ V }}'")
            .With("packages/a/VERSION", "0")
            .With("packages/go/Taskfile.yml", "version: '3'\ntasks: {t: 'echo {{.V}}; : {{.KEY}}'}");
        project.Shell("cd packages/a; snab t; cd ../go; snab t").Is("7\n7").Says("*****").Lacks("hunter2");
    }

    [Fact]
    public void A_Taskfile_stays_its_own_root_and_keeps_its_arguments()
    {
        using var project = Workspace
            .With()
            .With("packages/go/Taskfile.yml", "version: '3'\nincludes: {sub: sub/Taskfile.yml}")
            .With(
                "packages/go/sub/Taskfile.yml",
                "version: '3'\ntasks: {t: 'printf \"[%s]\" {{base .ROOT_DIR}} {{dir .ROOT_TASKFILE | base}} {{.CLI_ARGS}}'}"
            );
        project.Shell("cd packages/go; snab sub:t -- -v 'a $(b)'").Is("[go][go][-v][a $(b)]");
    }

    [Theory]
    [InlineData("snab go t --mode release", "release 1 1 own")]
    [InlineData("echo 2 > VERSION; snab go t", "debug 2 1 own")]
    [InlineData("echo K=2 > .env; snab go t", "debug 1 2 own")]
    [InlineData("snab go t --set OWN=set", "debug 1 1 set")]
    public void A_Taskfiles_task_runs_again_when_it_gets_another_value(string change, string prints)
    {
        using var project = Workspace
            .With(
                "flags: [{name: mode, value: debug}]\ndotenv: [.env]\nvars: {V: {sh: cat VERSION}, UNUSED: {sh: 'echo $$'}}"
            )
            .With(".env", "K=1")
            .With("VERSION", "1")
            .With(
                "packages/go/Taskfile.yml",
                "version: '3'\nvars: {OWN: own}\ntasks: {t: {sources: [in], cmds: ['echo {{.mode}} {{.V}} $K {{.OWN}}']}}"
            )
            .With("packages/go/in", "");
        project.Shell($"snab go t; snab go t; {change}").Is($"debug 1 1 own\n{prints}");
    }

    [Fact]
    public void A_task_that_runs_once_does_so_for_each_member_that_includes_it()
    {
        const string Member =
            "version: '3'\nincludes: {c: ../../common.yml}\ntasks: {t: {deps: ['c:where', 'c:where']}}";
        using var project = Workspace
            .With()
            .With("common.yml", "version: '3'\ntasks: {where: {run: once, cmds: [basename $PWD]}}")
            .With("packages/a/Taskfile.yml", Member)
            .With("packages/b/Taskfile.yml", Member);
        project.Run("--each", "t", "--concurrency", "1").Is("a\nb");
    }

    [Theory]
    [InlineData("cmds: [make]", "in", true)]
    [InlineData("deps: [':notes:test']", "in", true)]
    [InlineData("cmds: [make], generates: [out]", "in", false)]
    [InlineData("cmds: [make]", "../lib/out", false)]
    public void Validate_warns_of_a_dependency_whose_work_no_dependant_can_see(string build, string source, bool warns)
    {
        using var project = Workspace
            .With()
            .WithMember("lib", $"build: {{{build}}}")
            .WithMember("app", $"build: {{deps: [':lib:build'], sources: [{source}], cmds: [cc]}}");
        Assert.Equal(
            warns,
            project.Run("validate").Is().Stderr.Contains("neither 'sources'", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("Taskfile.yml", "version: '3'", "{{.NAME}}")]
    [InlineData(".snab.yml", "schema_version: '1'", "{{ NAME }}")]
    public void A_shared_task_runs_once_for_each_value_that_members_give_it(string file, string top, string name)
    {
        string Member(string value) =>
            $"{top}\nvars: {{NAME: {value}}}\nincludes: {{c: {{taskfile: ../../common/{file}, dir: ../..}}}}\ntasks: {{t: {{deps: ['c:gen']}}}}";
        using var project = Workspace
            .With()
            .With($"common/{file}", $"{top}\ntasks: {{gen: {{run: once, cmds: ['echo {name}']}}}}")
            .With($"packages/a/{file}", Member("x"))
            .With($"packages/b/{file}", Member("y"))
            .With($"packages/c/{file}", Member("x"));
        project.Run("--each", "t", "--concurrency", "1").Is("x\ny");
    }

    [Fact]
    public void A_members_hooks_run_once_however_its_tasks_are_reached()
    {
        using var project = Workspace
            .With("setup: [echo root]\ntasks: {all: [{task: 'a:t'}, {task: 'a:u'}]}")
            .WithMember(
                "a",
                "t: echo t, u: echo u, prepare: echo setup",
                "setup: [{task: prepare}], teardown: [echo down],"
            );
        project.Run("all").Is("root\nsetup\nt\nu\ndown");
        project.Shell("snab all --why | grep -c 'a:prepare would run'").Is("1");
    }

    [Fact]
    public void The_commands_of_a_root_flag_run_in_the_roots_folder()
    {
        using var project = Workspace
            .With("flags: [{name: rel, value: {sh: cat VERSION}, check: {sh: test -d packages}}]")
            .With("VERSION", "root")
            .WithMember("a", "t: 'echo {{ rel }}'")
            .With("packages/a/VERSION", "own");
        project.Shell("snab a t; cd packages/a; snab t").Is("root\nroot");
    }

    [Fact]
    public void The_roots_requirements_hold_for_a_Makefile_too()
    {
        using var project = Workspace
            .With("requires: {env: [NEEDED]}")
            .With("packages/m/Makefile", "t:\n\t@echo ran\n");
        project.Shell("snab m t || NEEDED=1 snab m t").Is("ran").Says("NEEDED is empty");
    }

    [Fact]
    public void A_Taskfile_that_does_not_run_excuses_no_misspelt_variable()
    {
        using var project = Workspace
            .With()
            .With("packages/go/Taskfile.yml", "version: '3'\ntasks: {t: 'echo {{.N}}'}");
        project.Shell("snab core where --set N=1 || snab go t --set N=1").Is("1").Says("there is no variable 'N'");
    }

    [Fact]
    public void An_installed_program_knows_the_member_that_it_is_started_in()
    {
        using var project = Workspace.With();
        project.Shell("snab install --bin-dir ~/bin > /dev/null; cd packages/core; ~/bin/* where").Is("core\nblue");
    }

    [Fact]
    public void A_members_hooks_stand_around_what_the_roots_hooks_call()
    {
        using var project = Workspace
            .With("setup: [{task: 'a:first'}]\nteardown: [{task: 'a:last'}]")
            .WithMember(
                "a",
                "first: echo first, t: echo t, last: echo last",
                "setup: [echo up], teardown: [echo down],"
            );
        project.Run("a", "t").Is("up\nfirst\nt\nlast\ndown");
    }

    [Fact]
    public void Setups_that_wait_for_each_other_are_refused()
    {
        using var project = Workspace
            .With()
            .WithMember("a", "t: echo a", "setup: [{task: ':b:t'}],")
            .WithMember("b", "t: echo b", "setup: [{task: ':a:t'}],");
        project.Shell("snab a t").Says("tasks form a cycle");
    }

    [Fact]
    public void A_failed_setup_runs_once_and_names_its_member()
    {
        using var project = Workspace
            .With()
            .WithMember("a", "t: echo a", "setup: [echo setup, exit 3],")
            .WithMember("b", "t: {deps: [':a:t']}");
        project
            .Shell("snab --each t --keep-going --concurrency 1")
            .Is("setup", exitCode: 3)
            .Says("failed: the setup of a (exit code 3)");
    }

    [Fact]
    public void A_shared_task_with_a_folder_of_its_own_runs_once_for_all_members()
    {
        const string Include = "includes: {s: ../../shared},";
        using var project = Workspace
            .With()
            .With(
                "shared/.snab.yml",
                "schema_version: '1'\ntasks: {one: {dir: ., cmds: [echo one]}, each: basename $PWD}"
            )
            .WithMember("a", "t: {deps: ['s:one', 's:each']}", Include)
            .WithMember("b", "t: {deps: ['s:one', 's:each']}", Include);
        project.Shell("snab --each t | sort | xargs").Is("a b one");
    }

    [Fact]
    public void The_words_after_two_dashes_go_to_each_members_task()
    {
        using var project = Workspace
            .With()
            .WithMember("a", "hi: {passthrough: true, cmds: ['printf \"[%s]\\n\" \"$@\"']}")
            .With("packages/b/Taskfile.yml", "version: '3'\ntasks: {hi: 'printf \"(%s)\\n\" {{.CLI_ARGS}}'}");
        project.Run("--each", "hi", "--concurrency", "1", "--", "-v", "x; y").Is("[-v]\n[x; y]\n(-v)\n(x; y)");
        project.Run("--each", "test", "--", "-v").Fails(2, "does not take the words after --");
    }

    [Fact]
    public void Inside_a_member_its_flag_may_stand_before_its_command()
    {
        using var project = Workspace
            .With()
            .WithMember("a", "hi: 'echo {{ mode }}'", "flags: [{name: mode, shorthand: m, default: x}],");
        project.Shell("cd packages/a; snab --mode y hi; snab -m z hi; snab hi -m w; snab hi").Is("y\nz\nw\nx");
        project.Shell("cd packages/a; snab --mode y :core:build").Fails(2, "--mode is a flag of 'a', not of");
    }

    [Theory]
    [InlineData("")]
    [InlineData("cache: true,")]
    public void What_a_members_setup_builds_is_an_input_of_its_tasks(string cache)
    {
        using var project = Workspace
            .With()
            .WithMember(
                "a",
                $"t: {{{cache} sources: [in], cmds: [cat ../core/out; echo]}}, own: {{sources: [in], cmds: [echo own]}}",
                "setup: [{task: own}, {task: ':core:build'}],"
            )
            .With("packages/a/in", "");
        project.Shell("snab a t; snab a t; snab a own; snab a t").Is("own\ncore built\nab");
        project.Shell("printf c > packages/core/src/a; snab a t --why").Prints("a:t may run");
        project.Shell("snab a t; snab a t").Is("core built\ncb");
    }

    [Theory]
    [InlineData("dir: .\n", "up\ngen\ndown")]
    [InlineData("", "up\ngen\nup\ngen\ndown\ndown")]
    public void A_shared_files_hooks_run_as_often_as_its_tasks(string dir, string prints)
    {
        using var project = Workspace
            .With()
            .With("shared/.snab.yml", $"{dir}setup: [echo up]\nteardown: [echo down]\ntasks: {{gen: echo gen}}")
            .WithMember("a", "t: echo a", "includes: {sh: ../../shared},")
            .WithMember("b", "t: echo b", "includes: {sh: ../../shared},");
        project.Run("--each", "sh:gen", "--concurrency", "1").Is(prints).Says("0 did not start");
    }

    [Fact]
    public void A_failed_setup_is_named_in_a_pipe_too()
    {
        using var project = Workspace.With().WithMember("a", "t: echo a", "setup: [exit 3],");
        project.Run("a", "t").Fails(3, "the setup of a failed");
    }

    [Fact]
    public void A_caller_follows_the_setup_of_the_member_that_it_calls()
    {
        using var project = Workspace
            .With()
            .WithMember("a", "show: cat ../core/out; echo", "setup: [{task: ':core:build'}],")
            .WithMember("b", "t: {sources: [.snab.yml], cmds: [{task: ':a:show'}]}");
        project
            .Shell("snab b t; snab b t; printf c > packages/core/src/a; snab b t")
            .Is("core built\nab\ncore built\ncb");
    }
}
