namespace Snab.EndToEnd.Taskfiles;

/// <summary>What each value sees, and where its command runs, in go-task's order.</summary>
public class TaskfileOrderTests
{
    public TaskfileOrderTests() => SnabBinary.RunSliceIfOrdinary();

    [Theory]
    [InlineData("vars: {D: sub}", "dir: '{{.D}}', vars: {V: {sh: basename $PWD}}", "work")]
    [InlineData("", "dir: '{{.FROM_OS}}', vars: {V: {sh: basename $PWD}}", "sub")]
    [InlineData("", "dir: '{{.ROOT_DIR}}/sub', vars: {V: {sh: basename $PWD}}", "sub")]
    [InlineData("vars: {V: {sh: 'echo $TASK ${ROOT_DIR##*/} $CLI_SILENT'}}", "", "t work true")]
    [InlineData("vars: {V: '{{.TYPED}}'}", "", "")]
    [InlineData("vars: {TYPED: file, V: '{{.TYPED}}'}", "", "typed")]
    [InlineData("", "vars: {V: '{{.TYPED}}'}", "typed")]
    [InlineData("dotenv: ['{{.TYPED}}.env']", "", "")]
    [InlineData("vars: {V: '{{.MATCH}}'}", "", "")]
    [InlineData("", "vars: {V: '{{len .MATCH}}'}", "0")]
    public void A_variable_sees_what_comes_before_it(string file, string task, string value)
    {
        using var project = Project
            .WithTaskfile($"{file}\ntasks: {{t: {{cmd: 'echo [{{{{.V}}}}]', {task}}}}}")
            .With("sub/file", "")
            .With("typed.env", "V=dotenv");
        project.Shell("FROM_OS=sub snab -s t TYPED=typed").Is($"[{value}]", "");
    }

    [Theory]
    [InlineData("env: {E: root}", "env: {E: null}", "unset")]
    [InlineData("env: {E: null}\ndotenv: [.env]", "", "unset")]
    [InlineData("env: {E: root}", "dotenv: [.env]", "dotenv")]
    [InlineData("vars: {V: v}", "env: {E: {sh: 'echo [$V$TASK]'}}", "[]")]
    [InlineData("", "env: {E: {sh: echo $LATER}, LATER: later}", "later")]
    public void The_environment_is_made_from_the_finished_variables(string file, string task, string value)
    {
        using var project = Project
            .WithTaskfile($"{file}\ntasks: {{t: {{cmd: 'echo ${{E-unset}}', {task}}}}}")
            .With(".env", "E=dotenv");
        project.Run("-s", "t").Is(value, "");
    }

    [Fact]
    public void A_calls_sh_variable_belongs_to_the_called_task()
    {
        using var project = Project.WithTaskfile(
            """
            vars: {G: global}
            tasks:
              t:
                vars: {G: caller}
                env: {E: caller}
                cmds:
                  - {task: u, vars: {V: {sh: 'echo $TASK $G ${E-unset} {{.G}}'}}}
                  - {task: elsewhere, vars: {V: {sh: exit 1}}}
              u: echo {{.V}}
              elsewhere: {platforms: [plan9], cmd: echo no}
            """
        );
        project.Run("-s", "t").Is("u global unset caller", "");
    }

    [Fact]
    public void A_late_dir_gets_the_output_that_the_same_script_has_given_there()
    {
        using var project = Project.WithTaskfile(
            """
            vars: {D: sub}
            tasks:
              plain: {dir: sub, vars: {V: {sh: basename $PWD}}, cmd: 'echo {{.V}}'}
              late: {dir: '{{.D}}', vars: {V: {sh: basename $PWD}}, cmd: 'echo {{.V}}'}
            """
        );
        project.Run("-s", "plain", "late").Is("sub\nsub", "");
    }

    [Theory]
    [InlineData("vars: {V: '{{.NO | lower}}'}", "lower: argument 1 must be text, but it has no value")]
    [InlineData("vars: {V: '{{trim .NUMBER}}'}", "pipe it through toString")]
    [InlineData("vars: {V: '{{first .NO}}'}", "must be a list")]
    [InlineData("vars: {V: '{{.NIL.name}}'}", "NIL is null")]
    [InlineData("desc: '{{upper .NO}}'", "upper")]
    [InlineData("status: ['{{upper .NO}}']", "upper")]
    [InlineData("env: {HOME: '{{upper .NO}}'}", "upper")]
    [InlineData("if: 'false', deps: [{task: u, for: [a], vars: {V: '{{upper .NO}}'}}]", "upper")]
    public void A_template_that_go_task_cannot_render_stops_the_task_before_it_starts(string keys, string says)
    {
        using var project = Project.WithTaskfile(
            $"vars: {{NUMBER: 1, NIL: null}}\ntasks: {{u: echo u, t: {{{keys}, cmd: echo ran}}}}"
        );
        project.Run("t").Fails(1, "Taskfile.yml:3:", says);
    }

    [Theory]
    [InlineData("cmd: 'echo [{{.NO.name}}{{.NO | default \"\" | lower}}{{has 1 .NO}}]'", 0, "[false]")]
    [InlineData("flags: [{name: f}], cmd: 'echo [{{.f | upper}}]'", 0, "[]")]
    [InlineData("cmds: [{defer: 'echo {{eq .EXIT_CODE \"3\"}}'}, exit 3]", 201, "true")]
    [InlineData("vars: {N: 3}, requires: {vars: [{name: N, enum: [1]}]}, cmd: echo ran", 0, "ran")]
    [InlineData("vars: {N: '3'}, requires: {vars: [{name: N, enum: [1]}]}, cmd: echo ran", 207, "")]
    [InlineData("cmd: {for: ['{{json .}}'], cmd: 'echo \"{{.ITEM}}\"'}", 0, "{{json .}}")]
    [InlineData("cmd: {for: {matrix: {A: ['{{.B}}']}}, cmd: 'echo \"{{.ITEM.A}}\"'}", 0, "{{.B}}")]
    public void Values_have_go_tasks_types(string keys, int exitCode, string stdout)
    {
        using var project = Project.WithTaskfile($"tasks: {{t: {{{keys}}}}}");
        project.Run("-s", "t").Is(stdout, exitCode: exitCode);
    }

    [Theory]
    [InlineData("cmd: echo ran", "ran")]
    [InlineData("env: {E: '{{.V}}'}, cmd: echo $E", "a")]
    [InlineData("cmd: 'echo {{.V}}'", "a\nb")]
    [InlineData("label: '{{.V}}', cmd: echo ran", "ran\nran")]
    [InlineData("flags: [{name: V}], cmd: echo $SNAB_FLAG_V", "a\nb")]
    public void When_changed_compares_the_rendered_task(string keys, string stdout)
    {
        using var project = Project.WithTaskfile(
            $"tasks:\n  t: [{{task: u, for: [a, b, a], vars: {{V: '{{{{.ITEM}}}}'}}}}]\n  u: {{run: when_changed, {keys}}}"
        );
        project.Run("-s", "t").Is(stdout, "");
    }
}
