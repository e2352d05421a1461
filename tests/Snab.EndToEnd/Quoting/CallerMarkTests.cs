namespace Snab.EndToEnd.Quoting;

/// <summary>In a Taskfile only a caller's text is quoted, so whatever is made from it must still be known as that.</summary>
public class CallerMarkTests
{
    public CallerMarkTests() => SnabBinary.RunSliceIfOrdinary();

    private const string Value = "a  $(touch pwned)";

    [Theory]
    [InlineData("vars: {X: {sh: 'echo \"$SNAB_ARG_V\"'}}, cmds: ['argv {{.X}}']")]
    [InlineData("vars: {X: {sh: 'echo \"$1\"'}}, cmds: ['argv {{.X}}']")]
    [InlineData("vars: {X: {sh: 'echo \"$v\"'}}, cmds: ['argv {{.X}}']")]
    [InlineData("vars: {X: {sh: printenv SNAB_ARG_V}}, cmds: ['argv {{.X}}']")]
    [InlineData("vars: {X: {sh: ./read-it}}, cmds: ['argv {{.X}}']")]
    [InlineData("vars: {C: '{{.v | b64enc}}', X: {sh: 'echo $C | base64 -d'}}, cmds: ['argv {{.X}}']")]
    [InlineData("dir: '{{.v}}', vars: {X: {sh: 'basename \"$(pwd)\"'}}, cmds: ['argv {{.X}}']")]
    [InlineData("dir: '{{.v}}', cmds: ['argv {{base .TASK_DIR}}']")]
    [InlineData("dir: $SNAB_ARG_V, cmds: ['argv {{base .TASK_DIR}}']")]
    [InlineData("cmds: [{task: 'match:{{.v}}'}]")]
    [InlineData("cmds: [{task: 'alias:{{.v}}'}]")]
    [InlineData("cmds: ['echo {{.v}} > saved', {task: load}]")]
    [InlineData("sources: ['in/{{.v}}/*'], cmds: [{for: sources, cmd: 'argv {{.ITEM | dir | base}}'}]")]
    [InlineData("sources: ['in/{{.v}}/*'], cmds: ['argv {{first .TASK_SOURCES | dir | base}}']")]
    [InlineData("vars: {M: {map: {k: '{{.v}}'}}}, cmds: [{for: {var: M}, cmd: 'argv {{.ITEM}}'}]")]
    [InlineData("vars: {M: {map: {a: {}}}, S: '{{$_ := set .M.a \"k\" .v}}'}, cmds: ['argv {{.M.a.k}}']")]
    [InlineData("cmds: [{for: {matrix: {A: {ref: list .v}}}, cmd: 'argv {{.ITEM.A}}'}]")]
    [InlineData("env: {A: '{{.v}}', B: {sh: 'echo \"$A\"'}}, cmds: ['echo \"$B\" > saved', {task: load}]")]
    [InlineData("dir: '{{.v}}', vars: {X: {sh: 'basename \"$TASK_DIR\"'}}, cmds: ['argv {{.X}}']")]
    [InlineData("cmds: ['argv {{.FROM_FILE}}']")]
    public void What_is_made_from_a_declared_value_stays_text(string keys)
    {
        using var project = Project
            .WithTaskfile(
                $$$"""
                dotenv: [.env]
                tasks:
                  t: {args: [{name: v}], {{{keys}}}}
                  'match:*': argv {{index .MATCH 0}}
                  'alias:*': argv {{trimPrefix "alias:" .ALIAS}}
                  load: {vars: {X: {sh: cat saved}}, cmds: ['argv {{.X}}']}
                """
            )
            .With(".env", "FROM_FILE={{.v}}")
            .With($"in/{Value}/file", "")
            .With("read-it", "#!/bin/sh\necho \"$SNAB_ARG_V\"");
        project.Run("-s", "t", Value).Is($"<{Value}>", "");
        project.Shell("find . -name pwned").Is("");
    }

    [Theory]
    [InlineData("echo -a -b")]
    [InlineData("./options")]
    [InlineData("echo -a v | awk '{print $1, \"-b\"}'")]
    public void A_command_that_owes_nothing_to_the_caller_still_gives_code(string command)
    {
        using var project = Project
            .WithTaskfile(
                $"tasks:\n  t:\n    args: [{{name: v}}]\n    cmds: ['argv {{{{.X}}}}']\n    vars:\n      X:\n        sh: {command}"
            )
            .With("options", "#!/bin/sh\necho -a -b");
        project.Run("-s", "t", Value).Is("<-a><-b>", "");
        project.Run("-s", "t", "add a -b option").Is("<-a><-b>", "");
    }

    [Fact]
    public void The_variable_that_a_flag_is_bound_to_is_the_callers_text_too()
    {
        using var project = Project.WithTaskfile("tasks: {t: {flags: [{name: v, env: V}], cmds: ['argv {{.V}}']}}");
        project.Shell($"V='{Value}' snab -s t").Is($"<{Value}>", "");
    }

    [Fact]
    public void A_Snabfiles_values_stay_text_in_an_included_Taskfile()
    {
        using var project = Project
            .WithSnabfile(
                """
                includes: {go: Taskfile.yml}
                tasks:
                  'run-*':
                    flags: [{name: v}]
                    cmds: [{task: 'go:show', vars: {A: '{{ MATCH[0] }}', B: '{{ environ.SNAB_FLAG_V }}'}}]
                """
            )
            .With("Taskfile.yml", "version: 3\ntasks: {show: 'argv {{.A}} {{.B}}'}");
        project.Run("--silent", $"run-{Value}", "--v", Value).Is($"<{Value}><{Value}>");
    }

    [Theory]
    [InlineData("'printf %s/%s {{ first }} {{ last }}'")]
    [InlineData("'printf %s/%s \"$SNAB_FLAG_FIRST\" \"$SNAB_FLAG_LAST\"'")]
    [InlineData("./card")]
    public void Commands_with_other_values_do_not_share_their_output(string command)
    {
        using var project = Project
            .WithSnabfile(
                $$$"""
                tasks:
                  t: [{task: u, vars: {first: a b, last: c}}, {task: u, vars: {first: a, last: b c}}]
                  u: {flags: [{name: first}, {name: last}], vars: {x: {sh: {{{command}}} }}, cmds: ['echo {{ x }}']}
                """
            )
            .With("card", "#!/bin/sh\necho \"$SNAB_FLAG_FIRST/$SNAB_FLAG_LAST\"");
        project.Run("t").Is("a b/c\na/b c", "");
    }

    [Fact]
    public void The_same_command_under_another_start_up_code_runs_again()
    {
        using var project = Project.WithSnabfile(
            """
            tasks:
              t: [{task: a}, {task: b}]
              a: {shell_rc: 'f() { echo a; }', vars: {x: {sh: f}}, cmds: ['echo {{ x }}']}
              b: {shell_rc: 'f() { echo b; }', vars: {x: {sh: f}}, cmds: ['echo {{ x }}']}
            """
        );
        project.Run("t").Is("a\nb", "");
    }

    [Theory]
    [InlineData("schema_version: '1'")]
    [InlineData("version: '3'")]
    public void A_list_of_any_length_stays_a_list_in_a_call(string version)
    {
        using var project = new Project().With(
            version.StartsWith('v') ? "Taskfile.yml" : ".snab.yml",
            $$$"""
            {{{version}}}
            tasks:
              t: {args: [{name: files, multiple: true}], cmds: [{task: u, vars: {all: '{{.files}}'}}]}
              u: [{for: {var: all}, cmd: 'argv {{.ITEM}}'}]
            """
        );
        project.Run("--silent", "t", "a b").Is("<a b>", "");
        project.Run("--silent", "t", "a b", "c").Is("<a b>\n<c>", "");
    }

    [Theory]
    [InlineData("{{ list | upper }}", "<D/A B><C>")]
    [InlineData("{{ .list | base | replace \" \" \"_\" }}", "<a_b><c>")]
    [InlineData("{{ joinPath 'out' list }}", "<out/d/a b><out/c>")]
    [InlineData("{{ list | array.each @string.upcase }}", "<D/A B><C>")]
    [InlineData("{{ list | contains 'a' }}", null)]
    [InlineData("{{ list | string.upcase }}", null)]
    public void A_text_function_works_on_each_item_of_a_list_or_refuses_it(string template, string? stdout)
    {
        using var project = Project.WithSnabfile(
            $"tasks:\n  t:\n    args: [{{name: list, multiple: true}}]\n    cmd: argv {template}"
        );
        var outcome = project.Run("t", "d/a b", "c");
        if (stdout is null)
            outcome.Fails(78, ".snab.yml:6:", "takes text", "join");
        else
            outcome.Is(stdout, "");
    }

    [Theory]
    [InlineData("\"{{ tag }}\"")]
    [InlineData("''{{ tag }}{{ tag }}''")]
    public void A_condition_of_values_alone_runs_nothing(string condition)
    {
        using var project = Project.WithSnabfile(
            $"tasks: {{t: {{flags: [{{name: tag}}], if: '{condition}', cmds: [echo ran]}}}}"
        );
        project.Run("t", "--tag", "no-such-program").Is("ran", "");
        project.Run("t").Is("", "");
    }
}
