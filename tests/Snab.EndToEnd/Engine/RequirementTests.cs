namespace Snab.EndToEnd.Engine;

public class RequirementTests
{
    public RequirementTests() => SnabBinary.RunSliceIfOrdinary();

    [Theory]
    [InlineData("one", "--id=", "one of")]
    [InlineData("one", "--tags=,", "one of")]
    [InlineData("all", "--tags=", "--tags is missing")]
    [InlineData("all", "--labelz=a", "did you mean '--labels'")]
    public void An_empty_value_or_a_slip_meets_no_requirement(string task, string word, string says)
    {
        using var project = Project.WithSnabfile(
            """
            tasks:
              one: {flags: [{name: id}, {name: tags, split: ','}], requires: {one_of: [id, tags]}, cmds: [echo ran]}
              all: {flags: [{name: tags, aliases: [labels], split: ',', required: true}], cmds: [echo ran]}
            """
        );
        project.Run(task, word).Fails(2, says);
    }

    [Fact]
    public void All_that_is_missing_is_reported_before_anything_is_asked_or_run()
    {
        using var project = Project.WithSnabfile(
            """
            requires: {tools: [ls, no-file-tool]}
            setup: [touch ran]
            tasks:
              first: {requires: {env: [OF_DEP]}, cmds: [touch ran]}
              g:
                requires: {tools: [{name: no-group-tool, hint: ask Ann}]}
                tasks:
                  t:
                    prompt: Sure?
                    deps: [first]
                    env: {V: {sh: touch ran}}
                    flags: [{name: f, value: {sh: touch ran}}]
                    requires: {env: [{name: EMPTY, usage: The token}]}
            """
        );
        project
            .Shell("EMPTY= snab g t")
            .Fails(1, "no-file-tool", "no-group-tool", "ask Ann", "EMPTY", "The token", "OF_DEP")
            .Lacks("--yes");
        Assert.False(project.Has("ran"));
    }

    [Fact]
    public void The_files_own_environment_meets_a_requirement()
    {
        using var project = Project
            .WithSnabfile(
                """
                dotenv: [.env]
                env: {PATH: '{{ snabfileDir }}/tools:{{ environ.PATH }}', B: {sh: echo b}}
                tasks: {t: {requires: {tools: [mine], env: [A, B]}, cmds: [mine]}}
                """
            )
            .With(".env", "A=a")
            .With("tools/mine", "#!/bin/sh\necho $A $B");
        project.Run("t").Is("a b");
    }

    [Fact]
    public void One_of_several_flags_must_be_given_and_a_list_is_split()
    {
        using var project = Project.WithSnabfile(
            """
            tasks:
              t:
                flags: [{name: id, type: int, split: ','}, {name: all, type: bool}]
                requires: {one_of: [id, all]}
                cmds: ['argv {{ id }}']
            """
        );
        project.Run("t", "--id", "1,2", "--id", "3").Is("<1><2><3>");
        project.Run("t", "--all=false").Fails(2, "one of --id, --all is required");
    }

    [Fact]
    public void Commands_give_a_default_and_the_choices_and_their_output_stays_text()
    {
        using var project = Project
            .WithSnabfile(
                """
                tasks:
                  up:
                    flags: [{name: service, value: {sh: cat current}, choices: {sh: ls services}}]
                    dir: services/{{ service }}
                    env: {PORT: {sh: 'cat port'}}
                    cmds: ['argv {{ service }} $PORT']
                """
            )
            .With("current", "a $(b)\n")
            .With("services/a $(b)/port", "80");
        project.Run("up").Is("<a $(b)><80>");
        project.Run("up", "--service", "c").Fails(2, "invalid value 'c'", "a $(b)");
    }

    [Fact]
    public void A_computed_root_flag_is_worked_out_once_and_only_when_not_given()
    {
        using var project = Project.WithSnabfile(
            """
            flags: [{name: n, type: int, value: {sh: 'echo x >> asked; echo 7'}}]
            tasks:
              t: {deps: [d], cmds: ['echo {{ n + 1 }}']}
              d: {dir: sub, cmds: ['echo {{ n }}']}
            """
        );
        project.Shell("snab t; snab t --n 1; cat asked").Is("7\n8\n1\n2\nx");
    }

    [Theory]
    [InlineData("flags: [{name: a, aliases: [b]}, {name: b}]", "--b of --b is already taken by --a")]
    [InlineData("flags: [{name: a, split: ',', multiple: false}]", "nothing to split")]
    [InlineData("flags: [{name: a, value: {}}]", "without a command")]
    [InlineData("flags: [{name: a, choices: {sh: 'ls {{ nope }}'}}]", "unknown name 'nope'")]
    [InlineData("flags: [{name: all}], requires: {one_of: [al]}", "did you mean 'all'?")]
    [InlineData("flags: [{name: a, description: x}]", "did you mean 'usage'?")]
    [InlineData("hidden: true", "did you mean 'hide'?")]
    [InlineData("run: echo", "did you mean 'cmds'?")]
    [InlineData("zebra: 1", "'snab schema' describes every key")]
    public void A_fault_is_reported_with_its_mend(string keys, string says)
    {
        using var project = Project.WithSnabfile($"tasks: {{t: {{{keys}}}}}");
        project.Run("validate").Fails(78, says, ".snab.yml:3");
    }

    [Fact]
    public void A_default_that_looks_like_a_template_stays_and_is_pointed_out()
    {
        using var project = Project.WithSnabfile(
            """
            vars: {home: x}
            tasks:
              t:
                flags: [{name: a, value: '{{ home }}'}, {name: b, value: '{{ .Other }}'}, {name: this}, {name: in, type: file}]
                cmds: ['argv {{ a }} {{ this }} $SNAB_FLAG_IN']
            """
        );
        project.Run("t", "--this", "$(x)", "--in", "-").Is("<{{ home }}><$(x)><->");
        project.Run("validate").Is().Says("the default of --a is no template").Lacks("--b");
    }
}
