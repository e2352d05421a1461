namespace Snab.EndToEnd.Taskfiles;

public class TaskfileValueTests
{
    private const string Layers = """
        env: {A: env}
        dotenv: ['{{.NAME}}.env']
        vars: {NAME: my, B: global, D: global, E: global, F: global}
        includes: {inc: {taskfile: inc.yml, vars: {B: include, C: include, D: include, E: include, F: include}}}
        tasks:
          t: [{task: 'inc:show', vars: {E: call, F: call}}]
          env: {dotenv: [task.env], env: {Z: task}, cmds: ['echo $A $X $Y $Z {{.X}}']}
        """;

    [Fact]
    public void Variables_and_the_environment_follow_go_tasks_precedence()
    {
        using var project = Project
            .WithTaskfile(Layers)
            .With(
                "inc.yml",
                "version: 3\nvars: {D: file, E: file, F: file}\ntasks: {show: {vars: {F: task}, cmds: ['echo {{.OS}} {{.A}} {{.B}} {{.C}} {{.D}} {{.E}} {{.F}}']}}"
            )
            .With("my.env", "A=dotenv\nX=dotenv\nY=dotenv")
            .With("task.env", "Y=own\nZ=own");
        project.Shell("OS=os A=os B=os snab -s t").Is("os env global include file call task");
        project.Run("-s", "t", "B=cli", "F=cli").Is("env global include file call task");
        project.Run("-s", "env").Is("env dotenv own task dotenv");
        project.Shell("A=os Y=os Z=os snab -s env").Is("os dotenv os os dotenv");
    }

    [Theory]
    [InlineData("t: 'argv {{.CLI_ARGS}} {{len .CLI_ARGS_LIST}}'", "t -- 'a b' \"it's\" '$x'", "<a b><it's><$x><3>")]
    [InlineData("t: \"echo '{{.V}}'\"", "t 'V={{.TASK}}'", "{{.TASK}}")]
    [InlineData("t: {vars: {A: x, B: {sh: 'echo $A; echo'}}, cmds: ['echo \"[{{.B}}]\"']}", "t", "[x\n]")]
    [InlineData(
        "t: {vars: {L: [1, 1.10], R: {ref: rest .L}}, cmds: [{for: {var: R}, cmd: 'echo {{.ITEM}} {{.L}}'}]}",
        "t",
        "1.1 [1 1.1]"
    )]
    [InlineData(
        "'say-*-*': {aliases: ['s*:*'], cmds: ['echo {{.MATCH}} {{.TASK}} {{.ALIAS}}']}",
        "say-a-b-c s1:2",
        "[a-b c] say-*-* say-a-b-c\n[1 2] say-*-* s1:2"
    )]
    [InlineData(
        "t: 'echo {{.CLI_FORCE}} {{.CLI_SILENT}} {{.CLI_ASSUME_YES}} [{{.os}}{{.args}}]'",
        "t -f",
        "true true false []"
    )]
    [InlineData(
        "t: {flags: [{name: n, type: int}], cmds: ['echo {{.n}} {{.V}} {{.CLI_ARGS}}']}, u: echo u",
        "u t --n 2 V=v -- rest",
        "u\n2 v rest"
    )]
    [InlineData(
        "t: {sources: [Taskfile.yml], method: timestamp, cmds: ['echo {{gt .TIMESTAMP.Year 2000}} [{{.CHECKSUM}}]']}",
        "t",
        "true []"
    )]
    public void Values_reach_templates(string tasks, string words, string stdout)
    {
        using var project = Project.WithTaskfile($"tasks: {{{tasks}}}");
        project.Shell($"snab -s {words}").Is(stdout, "");
    }

    [Fact]
    public void Includes_take_every_option()
    {
        using var project = Project
            .WithTaskfile(
                """
                vars: {WHERE: lib}
                includes:
                  short: ./{{.WHERE}}
                  long: {taskfile: lib, dir: lib, aliases: [l], excludes: ['x:*']}
                  flat: {taskfile: lib, flatten: true, excludes: [default]}
                  own: {taskfile: lib, internal: true}
                  gone: {taskfile: nope.yml, optional: true}
                tasks: {root: echo root, both: {deps: ['own:once', 'long:once']}}
                """
            )
            .With(
                "lib/Taskfile.yaml",
                "version: 3\ntasks: {default: 'basename $PWD', up: [{task: ':root'}], 'x:y': echo y, once: {run: once, cmds: [echo once]}}"
            );
        project.Run("-s", "short", "l", "l:up", "x:y", "both").Is("work\nlib\nroot\ny\nonce");
        project.Run("long:x:y").Is(exitCode: 200);
        project.Run("own:up").Fails(202);
    }

    [Fact]
    public void A_secret_is_masked_and_kept_out_of_the_shells_arguments()
    {
        using var project = Project.WithTaskfile(
            "vars: {S: {value: hunter2, secret: true}}\ntasks: {t: 'echo {{.S}} > got; ps -o args= -p $$'}"
        );
        project.Run("t").Is().Says("echo ***** > got").Lacks("hunter2");
        Assert.Equal("hunter2\n", project.Read("got"));
    }

    [Fact]
    public void Log_messages_follow_the_exit_code()
    {
        using var project = Project.WithTaskfile(
            "tasks: {t: {silent: true, cmd: 'exit {{.C}}', log: {start: go, success: fine, error: {default: bad, codes: [{code: 12, message: twelve}]}}}}"
        );
        project.Run("t", "C=0").Is("", "go\nfine");
        project.Run("t", "C=12").Fails(201, "go\ntwelve\n");
        project.Run("t", "C=1").Fails(201, "go\nbad\n");
    }
}
