using System.Text.Json.Nodes;

namespace Snab.EndToEnd.Quoting;

public class QuotingTests
{
    public QuotingTests() => SnabBinary.RunSliceIfOrdinary();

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
    [InlineData("echo $(( $(echo {{ v }}) ))")]
    [InlineData("n={{ v }}; echo $((n + 1))")]
    [InlineData("f() { (( $1 )); }; f {{ v }}")]
    [InlineData("RANDOM={{ v }}")]
    [InlineData("declare DIRSTACK=\"$u{{ v }}\"")]
    [InlineData("f() { echo {{ v }}; }; n=$(f); echo $((n + 1))")]
    [InlineData("set -- -n {{ v }}; getopts n: o; echo $((OPTARG + 1))")]
    [InlineData("f() { printf -v \"$1\" %s \"$2\"; }; f n {{ v }}; echo $((n + 1))")]
    [InlineData("#!/usr/bin/env zsh\n() { : $(($1)); } x={{ v }}")]
    [InlineData("printf \"${u:--v{{ v }}}\" %s")]
    [InlineData("cat <<EOF\n\\\nEOF\n{{ v }}\nEOF")]
    [InlineData("compgen -W {{ v }}")]
    [InlineData("echo ${x{{ v }}}")]
    [InlineData("cat <<{{ v }}\nx")]
    [InlineData("#!/usr/bin/env perl\nprint '{{ v }}'")]
    public void Where_text_would_be_evaluated_it_is_refused(string cmd)
    {
        using var project = WithCmd(cmd);
        project.Run("t", "--v", Attack).Fails(78, ".snab.yml:3:", "cannot be kept as text", "hint:");
        Assert.False(project.Has("pwned"));
    }

    [Theory]
    [InlineData("a=(x y); unset \"a[{{ v }}]\"; argv \"${a[@]}\"", "0", "<y>")]
    [InlineData("declare -A m=([a b]=1); argv \"${m[{{ v }}]}\"", "a b", "<1>")]
    [InlineData("declare -i t=1; t+={{ v }}; argv $t", "5", "<6>")]
    [InlineData("h=1; argv $((h-{{ v }})); let h=h-{{ v }}; argv $h", "-3", "<4>\n<4>")]
    [InlineData("argv {{ v }}{{ v }} {{ '{' | raw }}{{ v }}..1}", "-1", "<-1-1><-1><0><1>")]
    [InlineData("export {{ v }}=1; printenv {{ v }}", "COLOUR", "1")]
    [InlineData("compgen -W {{ v }} b", "a b", "b")]
    [InlineData("argv a >& {{ v }}; cat {{ v }}", "out.log", "<a>")]
    [InlineData("argv `echo \\\"{{ v }}\\\"`", "a.b", "<\"a.b\">")]
    [InlineData("read -p '{{ v }}' x <<< y; argv $x", "Go on [y/N] $>", "<y>")]
    [InlineData("x='\"1\"'; argv \"${x//'\"'/}\" {{ v }}", "$(x)", "<1><$(x)>")]
    [InlineData("argv {{ 0.00001 }} {{ 1e21 }}", "", "<0.00001><1000000000000000000000>")]
    public void A_value_that_can_run_nothing_there_is_not_refused(string cmd, string value, string stdout)
    {
        using var project = WithCmd(cmd);
        project.Run("t", "--v", value).Is(stdout, "");
    }

    [Theory]
    [InlineData("declare -i n; n={{ v }}", "SNAB_ARG_LIST", "variable's name")]
    [InlineData("echo $(( $1 ))", "", "the value in $1")]
    [InlineData("echo $(( SNAB_ARG_LIST ))", "", "the value in $SNAB_ARG_LIST")]
    [InlineData("echo {{ v }} 'open", "a b", "cannot follow the script at 'echo … 'open'")]
    [InlineData("f=x; echo ${f/x/{{ v }}}", "a b", "double quotes")]
    [InlineData("echo >& {{ v }}", "a b", "> FILE 2>&1")]
    public void A_refusal_gives_its_reason(string cmd, string value, string reason)
    {
        using var project = WithCmd(cmd);
        project.Run("t", "--v", value, Attack).Fails(78, ".snab.yml:3:", reason);
        Assert.False(project.Has("pwned"));
    }

    [Fact]
    public void Start_up_code_and_env_count_as_part_of_the_cmd()
    {
        using var project = Project.WithSnabfile(
            """
            shell_rc: alias add=let; declare -A ports=([web]=80)
            flags: [{name: v}]
            tasks:
              add: add x={{ v }}
              port: echo ${ports[{{ v }}]}
              trace: {env: {BASH_ENV: '{{ v }}'}, cmds: ['true && true']}
            """
        );
        project.Run("port", "--v", "web").Is("80", "");
        project.Run("add", "--v", Attack).Fails(78, "arithmetic");
        project.Run("trace", "--v", Attack).Fails(78, "$BASH_ENV");
        Assert.False(project.Has("pwned"));
    }

    [Theory]
    [InlineData("let")]
    [InlineData("read < /dev/null")]
    [InlineData("true; printf -v")]
    public void Appended_words_are_checked_like_any_value(string cmd)
    {
        using var project = new Project().With(".snab.yml", $"tasks: {{t: ['{cmd}']}}");
        project.Run("t", Attack, "x").Fails(78, ".snab.yml:1:");
        Assert.False(project.Has("pwned"));
    }

    [Fact]
    public void An_exported_function_keeps_its_values_or_fails()
    {
        using var project = WithCmd(
            "f() { argv {{ v }}; }; export -f f; : {{ list }}; bash -c f; env -i PATH=\"$PATH\" bash -c \"$(declare -f f); f\""
        );
        project.Shell("snab t --v kept $(seq 3000)").Is("<kept>", exitCode: 127).Says("SNAB_TEXT_");
    }

    [Theory]
    [InlineData(
        "bash",
        "printf %s {{ for i in 1..40 }}{{ page }}{{ i % 10 }} {{ page + i }} {{ end }}| wc -c",
        "8000111"
    )]
    [InlineData("bash", "echo $(( ${#SNAB_ARG_PAGES} + $# ))", "3000059")]
    [InlineData("pwsh", "(-join @({{ for i in 1..40 }}{{ page + i }}, {{ end }}'')).Length", "4000071")]
    public void Values_past_the_systems_limits_reach_the_shell(string shell, string cmd, string stdout)
    {
        Programs.Require(shell);
        using var project = Project.WithSnabfile(
            $$$"""
            vars: {page: '{{ repeat 100000 "a" }}'}
            tasks:
              t: [{task: u, vars: {pages: '{{ x = []; for i in 1..30; x[i - 1] = page; end; x }}'}}]
              u: {shell: {{{shell}}}, args: [{name: pages, multiple: true}], cmds: [{{{JsonValue.Create(
                cmd
            ).ToJsonString()}}}]}
            """
        );
        project.Run("t").Is(stdout, "");
    }

    [Fact]
    public void PowerShell_gets_text_as_an_argument_and_a_typed_value_as_an_operand()
    {
        Programs.Require("pwsh");
        using var project = WithCmd(
            """
            #!/usr/bin/env pwsh
            {{ n - 5 }} + 1; {{ 0.5 }} + 1; -join ({{ n }}..1)
            if ({{ false }}) { 'on' } elseif ({{ false }} -eq 'false') { argv {{ false }} }
            argv --tags=a,{{ v }} {{ v }},b $env:LANG/{{ v }} {{ list }}
            function Show-It($Name) { argv $Name }; Show-It -Name:{{ v }}; Show-It a,{{ v }}
            argv (@{k={{ v }}}.k) ({{ v }}.ToUpper())
            $all = {{ list }}; $none={{ unset }}; argv $all.Count ($null -eq $none)
            foreach ($item in {{ list }}) { argv $item }
            """
        );
        project
            .Run("t", "--v", "x y", "a b", "c")
            .Is(
                """
                -1
                1.5
                321
                <false>
                <--tags=a,x y><x y,b><C.UTF-8/x y><a b><c>
                <x y>
                <a><x y>
                <x y><X Y>
                <2><True>
                <a b>
                <c>
                """,
                ""
            );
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
