using System.Text.Json.Nodes;
using CsCheck;

namespace Snab.EndToEnd.Processes;

public class InterpreterTests
{
    public InterpreterTests() => SnabBinary.RunSliceIfOrdinary();

    [Theory]
    [InlineData("python3", "import os, sys; print(os.environ['SNAB_ARG_W'], sys.argv[1], {{ 1 + 1 }})")]
    [InlineData("ruby", "puts [ENV['SNAB_ARG_W'], ARGV[0], {{ 1 + 1 }}].join(' ')")]
    [InlineData("lua5.4", "print(os.getenv('SNAB_ARG_W') .. ' ' .. arg[1] .. ' ' .. {{ 1 + 1 }})")]
    [InlineData("zsh", "print -r -- {{ w }} $1 $((1 + 1))")]
    [InlineData("pwsh", "\"{{ w }} $($args[0]) $({{ 1 }} + 1)\"")]
    [InlineData("perl", "#!/usr/bin/env perl\nprint \"$ENV{SNAB_ARG_W} $ARGV[0] 2\"")]
    public void A_script_in_any_language_gets_the_values(string shell, string script)
    {
        Programs.Require(shell);
        using var project = Project.WithSnabfile(
            $"shell: {shell}\ntasks: {{t: {{if: 'test 1', args: [{{name: w}}], cmds: [{JsonValue.Create(script).ToJsonString()}]}}}}"
        );
        project.Run("t", "--", "-a:'b").Is("-a:'b -a:'b 2", "");
    }

    [Theory]
    [InlineData("bash", "sh -c 'exit 7'; echo no", 7)]
    [InlineData("pwsh", "sh -c 'exit 7'; echo no", 7)]
    [InlineData("bash", "kill -TERM $$", 143)]
    [InlineData("bash", "no-such-program", 127)]
    [InlineData("bash", "./.snab.yml", 126)]
    public void A_failure_stops_the_cmd_and_gives_its_code(string shell, string cmd, int exitCode)
    {
        Programs.Require(shell);
        using var project = Project.WithSnabfile($"tasks: {{t: {{shell: {shell}, cmds: [\"{cmd}\", echo never]}}}}");
        project.Run("t").Fails(exitCode);
    }

    [Fact]
    public void A_missing_interpreter_is_named()
    {
        using var project = Project.WithSnabfile("tasks: {t: {shell: no-such-lang, cmds: [x]}}");
        project.Run("t").Fails(127, "no-such-lang");
    }

    [Fact]
    public void The_shell_can_differ_by_system()
    {
        using var project = Project.WithSnabfile(
            """
            shell: {windows: cmd, default: perl}
            tasks:
              t:
                - print "default\n"
                - {shell: {linux: sh, darwin: sh, default: no-such-lang}, cmd: echo own}
                - {shell: {windows: powershell}, cmd: 'print "inherited\n"'}
              cmd: {shell: cmd, cmds: [dir]}
            """
        );
        project.Run("t").Is("default\nown\ninherited", "");
        project.Run("cmd").Fails(127, "only Windows", "shell: {windows: cmd}");
        project
            .With(".snab.yml", "schema_version: '1'\nshell: {window: cmd}")
            .Run("validate")
            .Fails(78, "did you mean 'windows'");
    }

    [Fact]
    public void Shell_options_and_start_up_code_apply_to_each_cmd()
    {
        using var project = Project.WithSnabfile(
            """
            shell_rc: "hi() { echo file; }; alias ho='echo alias'"
            tasks:
              t: {shopt: [nullglob], cmds: [hi, ho, argv no*, {task: u}, {cmd: false | true, set: [pipefail]}]}
              u: {shell_rc: 'hi() { echo task; }', cmds: [hi]}
            """
        );
        project.Run("t").Is("file\nalias\n\ntask", exitCode: 1);
    }

    [Fact]
    public void Input_reaches_the_cmd_and_a_closed_pipe_is_quiet()
    {
        using var project = Project.WithSnabfile("tasks: {t: [cat, yes | head -1]}");
        project.Shell("echo piped | snab t").Is("piped\ny", "");
    }

    [Fact]
    public void A_cmd_started_directly_behaves_as_it_does_through_the_shell()
    {
        var words = Seeded.Text(
            7,
            " ",
            " ",
            "a",
            "é",
            "=",
            "'b c'",
            "\"d 'e\"",
            "''",
            "{{ v }}",
            "\"{{ list }}\"",
            "{{ list }}",
            "{{ unset }}",
            "-",
            "%",
            ",",
            "~",
            "*",
            "#",
            "{a,b}",
            "\\ ",
            "$HOME"
        );
        var cmds = Seeded
            .Take(
                Gen.Select(Gen.OneOf("argv ", "./show ", "./no-shebang ", "nope "), words, (program, rest) =>
                    program + rest
                ),
                150
            )
            .ToList();
        // `set: [allexport]` changes nothing for these cmds, but it needs a shell.
        string Steps(string keys) =>
            string.Join(", ", cmds.Select(cmd => $"{{cmd: {JsonValue.Create(cmd).ToJsonString()}{keys}}}"));
        using var project = Project
            .WithSnabfile(
                $"vars: {{v: 'x  y', list: [1, ''], unset: ~}}\ndefault: t\ntasks:\n  t: {{ignore_error: true, dir: sub, env: {{E: e}}, cmds: [{Steps("")}]}}"
            )
            .With("sub/show", "#!/usr/bin/env perl\nprint join('|', @ENV{qw(PWD E)}, @ARGV), qq(\\n)")
            .With("sub/no-shebang", "argv \"$@\"");
        var direct = project.Shell("chmod +x sub/no-shebang; snab").Is();
        project
            .With(".snab.yml", project.Read(".snab.yml").Replace(Steps(""), Steps(", set: [allexport]")))
            .Run()
            .Is(direct.Stdout, direct.Stderr);
    }
}
