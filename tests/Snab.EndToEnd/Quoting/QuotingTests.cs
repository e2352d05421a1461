using System.Text.Json.Nodes;

namespace Snab.EndToEnd.Quoting;

public class QuotingTests
{
    private const string Attack = "a[$(touch pwned)]";

    [Theory]
    [InlineData("argv {{ list }} x{{ list }}y \"{{ list }}\"", "<a b><touch><xa b><touchy><a b touch>")]
    [InlineData("x={{ list }}; y=({{ list }}); argv \"$x\" \"${y[@]}\"", "<a b touch><a b><touch>")]
    [InlineData("cat <<< {{ list }}", "a b touch")]
    [InlineData("argv a {{ unset }} \"{{ unset }}\" {{ unset }}#b", "<a><><#b>")]
    [InlineData("argv $'\\t{{ v }}\\''", "<\t" + Attack + "'>")]
    [InlineData("sh -c \"argv {{ v | shquote }} {{ list | shquote }}\"", "<" + Attack + "><a b><touch>")]
    [InlineData("argv {{ list | raw }}", "<a><b><touch>")]
    [InlineData("argv {{ (v | raw) + '!' }}", "<" + Attack + "!>")]
    [InlineData("argv $(( {{ n }} * 2 )) {1..{{ n }}}", "<6><1><2><3>")]
    [InlineData("[[ {{ v }} == {{ v }} ]] && local=1 && argv {{ n }}", "<3>")]
    [InlineData("argv {{ .v }} {{ range .list }}-{{ . }} {{ end }}", "<" + Attack + "><-a b><-touch>")]
    public void A_value_arrives_as_text(string cmd, string stdout)
    {
        using var project = WithCmd(cmd);
        project.Run("t", "--v", Attack, "a b", "touch").Is(stdout, "");
        Assert.False(project.Has("pwned"));
    }

    [Theory]
    [InlineData("echo $(( {{ v }} ))")]
    [InlineData("(( \"{{ v }}\" > 1 ))")]
    [InlineData("echo $[{{ v }}]")]
    [InlineData("[[ 1 -lt '{{ v }}' ]]")]
    [InlineData("x=abc; echo ${x:{{ v }}}")]
    [InlineData("echo ${a[{{ v }}]}")]
    [InlineData("a[{{ v }}]=1")]
    [InlineData("for ((i = 0; i < {{ v }}; i++)); do :; done")]
    [InlineData("let \"x = {{ v }}\"")]
    [InlineData("declare -i x={{ v }}")]
    [InlineData("read {{ v }} <<< x")]
    [InlineData("printf -v {{ v }} x")]
    [InlineData("test -v {{ v }}")]
    [InlineData("a=(1); unset {{ v }}")]
    [InlineData("echo `echo \\\"{{ v }}\\\"`")]
    [InlineData("cat <<{{ v }}\nx")]
    [InlineData("#!/usr/bin/env perl\nprint '{{ v }}'")]
    public void Where_text_would_be_evaluated_it_is_refused(string cmd)
    {
        using var project = WithCmd(cmd);
        project.Run("t", "--v", Attack).Fails(78, ".snab.yml:3:", "SNAB_FLAG_", "raw");
        Assert.False(project.Has("pwned"));
    }

    [Theory]
    [InlineData("argv;", "<touch><pwned>")]
    [InlineData("argv 1 # note\n", "<1><touch><pwned>")]
    [InlineData("true && argv 2>&1", "<touch><pwned>")]
    [InlineData("argv <<EOF\nbody\nEOF\n", "<touch><pwned>")]
    [InlineData("argv 1 \\", "<1><touch><pwned>")]
    [InlineData("if true; then argv \"$1\"; fi", "<touch>")]
    [InlineData("argv; X=1", "")]
    public void Appended_words_never_become_a_command(string cmd, string stdout)
    {
        using var project = new Project().With(".snab.yml", $"tasks: {{t: [{JsonValue.Create(cmd).ToJsonString()}]}}");
        project.Run("t", "touch", "pwned").Is(stdout, "");
        Assert.False(project.Has("pwned"));
    }

    [Fact]
    public void A_secret_is_in_no_message_and_not_among_the_shells_arguments()
    {
        using var project = Project.WithSnabfile(
            """
            vars: {header: 'Bearer {{ token }}'}
            tasks:
              t:
                flags: [{name: token, secret: true}]
                args: [{name: key, secret: true}]
                cmds:
                  - printf '%s,' {{ header }} {{ token | raw }} "$1" > got; ps -o args= -p $$
                  - {cmd: ': {{ x = token; x | string.upcase }}', report: '{{ key }}'}
            """
        );
        project
            .Run("-vv", "t", "--token", "hunter2", "hunter3")
            .Is()
            .Prints("bash")
            .Says("*****")
            .Lacks("hunter", "HUNTER");
        Assert.Equal("Bearer hunter2,hunter2,hunter3,", project.Read("got"));
        project.Run("--dry", "t", "--token", "hunter2", "hunter3").Is("").Says("printf").Lacks("hunter", "HUNTER");
    }

    [Fact]
    public void In_a_Taskfile_declared_values_stay_text_through_variables_functions_and_calls()
    {
        using var project = Project.WithTaskfile(
            """
            vars: {PLAIN: x y}
            tasks:
              t:
                flags: [{name: who}]
                vars: {COPY: '{{.who}}'}
                cmds:
                  - argv {{.PLAIN}} {{.COPY}} {{.who | upper}} {{$w := .who}}{{with $w}}{{.}}{{end}}
                  - {task: u, vars: {W: '{{.who}}'}}
              u: argv {{.W}}
            """
        );
        project.Run("-s", "t", "--who", "a; b").Is("<x><y><a; b><A; B><a; b>\n<a; b>");
    }

    [Fact]
    public void Bytes_that_are_not_UTF8_and_huge_values_arrive_whole()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "elsewhere .NET starts the processes");
        using var project = WithCmd("printf %s {{ v }} {{ list }} \"$@\" | cksum");
        const string Words = "v=$'a\\xff\\xc3'; big=$(seq 20000); ";
        project
            .Shell(Words + "snab t --v \"$v\" \"$big\" $big")
            .Is(project.Shell(Words + "printf %s \"$v\" \"$big\" $big \"$big\" $big | cksum").Stdout);
    }

    private static Project WithCmd(string cmd) =>
        Project.WithSnabfile(
            "tasks: {t: {flags: [{name: v}, {name: unset}, {name: n, type: int, value: 3}], args: [{name: list, multiple: true}], cmds: ["
                + JsonValue.Create(cmd).ToJsonString()
                + "]}}"
        );
}
