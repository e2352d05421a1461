using System.Text.Json.Nodes;

namespace Snab.EndToEnd.Mcp;

public class ToolCallTests
{
    public ToolCallTests() => SnabBinary.RequireNative();

    [Fact]
    public void Values_stay_text()
    {
        using var project = Project.WithSnabfile(
            """
            tasks:
              say: {flags: [{name: text}], args: [{name: word}], cmds: ['argv {{ text }} "$@"']}
              wrap: {passthrough: true, cmds: ['argv "$@"']}
              to-*: 'argv {{ index .MATCH 0 }}'
              to-prod: {mcp: false, cmds: [touch ran]}
            """
        );
        using var client = McpClient.Connect(project);
        string[] texts = ["--help", "--yes", "-", "--", "A=b", "{{ 1 + 1 }}", "$(touch ran)", "a 'b\" *\nc", "é😀", ""];
        foreach (var text in texts)
        {
            var json = JsonValue.Create(text).ToJsonString();
            client.Call("say", $$"""{"text": {{json}}, "word": {{json}} }""").Is($"<{text}><{text}>");
        }
        client.Call("wrap", """{"args": ["--dry", "a b"]}""").Is("<--dry><a b>");
        client.Call("to-_", """{"match": "$(touch ran)"}""").Is("<$(touch ran)>");
        client.Call("to-_", """{"match": "prod"}""").Fails(2, "another command");
        Assert.False(project.Has("ran"));
    }

    [Fact]
    public void Values_are_checked_as_on_the_command_line()
    {
        using var project = Project.WithSnabfile(
            """
            tasks:
              go:
                flags:
                  - {name: count, type: int, max: 9, value: 1}
                  - {name: fast, type: bool, conflicts: [tag]}
                  - {name: tag, multiple: true}
                  - {name: debug, hidden: true}
                args: [{name: first, required: false}, {name: second, required: false}]
                cmds: ['argv {{ count }} {{ fast }} {{ tag }} "$@"']
              need: {flags: [{name: tag, multiple: true, required: true}], cmds: [echo]}
            """
        );
        using var client = McpClient.Connect(project);
        client.Call("go", """{"count": 3.0, "tag": ["a", 2], "fast": null, "first": 7}""").Is("<3><false><a><2><7>");
        client.Call("go", """{"count": 10}""").Fails(2, "invalid value '10' for --count", "at most 9");
        client.Call("go", """{"count": 1.5}""").Fails(2, "a whole number");
        client.Call("go", """{"count": [1]}""").Fails(2, "it must be one int");
        client.Call("go", """{"fast": true, "tag": "a"}""").Fails(2, "--fast cannot be used with --tag");
        client.Call("go", """{"cuont": 1}""").Fails(2, "unknown input 'cuont'", "did you mean 'count'?");
        client.Call("go", """{"debug": "1"}""").Fails(2, "unknown input 'debug'");
        client.Call("go", """{"second": "b"}""").Fails(2, "<second> needs <first>");
        client.Call("go", """{"first": "a\u0000b"}""").Fails(2, "NUL");
        foreach (var half in new[] { @"\ud83d", @"a\uDE00", @"\ud83d\ud83d\ude00", @"\\\ud83d" })
            client.Call("go", $$"""{"tag": ["{{half}}"]}""").Fails(2, "invalid value for --tag", "surrogate");
        client.Call("go", """{"\ud83d": 1}""").Fails(2, "unknown input");
        client.Call("go", """{"first": "\ud83d\ude00\\ud83d"}""").Is().Prints(@"<😀\ud83d>");
        client.Call("need", """{"tag": []}""").Fails(2, "--tag is missing");
    }

    [Fact]
    public void A_flag_of_the_file_that_the_server_is_given_holds_for_every_call()
    {
        using var project = Project.WithSnabfile(
            "flags: [{name: stage, value: prod}, {name: safe, type: bool}]\ntasks: {go: 'echo {{ stage }} {{ safe }}'}"
        );
        using var client = new McpClient(project.Start("snab", "--stage", "dev", "--safe", "mcp")).Initialize();
        Assert.Empty(client.Tools()["go"]["inputSchema"]!["properties"]!.AsObject());
        client.Call("go").Is("dev true");
        client.Call("go", """{"stage": "prod"}""").Fails(2, "unknown input 'stage'");
    }

    [Fact]
    public void Where_a_value_would_be_code_there_is_no_input()
    {
        using var project = Project.WithTaskfile(
            """
            silent: true
            tasks:
              plain: echo "{{.NAME}}{{.CLI_ARGS}}"
              asks: {requires: {vars: [NAME]}, cmds: ['echo {{.NAME}}']}
              say-*: echo {{index .MATCH 0}}
              typed: {flags: [{name: who}], cmds: ['argv {{.who}}']}
              bad: exit 3
            """
        );
        project.With(".taskrc.yml", "interactive: true\n");
        using var client = new McpClient(project.Start("snab", "mcp"));
        Assert.Equal(["plain", "asks", "typed", "bad"], client.Initialize("""{"elicitation": {}}""").Tools().Keys);
        client.Call("plain", """{"NAME": "x"}""").Fails(2, "this tool takes none");
        client.Call("asks").Fails(206, "NAME");
        client.Call("typed", """{"who": "$(echo a) b"}""").Is("<$(echo a) b>");
        client.Call("bad").Fails(3, "Failed to run task \"bad\": exit status 3");

        using var made = new Project().With("Makefile", ".PHONY: all\nall:\n\t@echo $(A)\n");
        using var maker = McpClient.Connect(made);
        maker.Call("all", """{"args": ["A=1"]}""").Fails(2, "this tool takes none");
    }

    [Fact]
    public void Secrets_come_from_the_environment_and_are_masked()
    {
        using var project = Project.WithSnabfile(
            """
            dotenv: [.env]
            vars: {made: {sh: echo made-up, secret: true}}
            tasks:
              use:
                flags: [{name: token, secret: true, required: true, env: TOKEN}, {name: key, secret: true, env: KEY}]
                cmds: ['echo {{ token }}; printf t0p; sleep 0.1; echo -secret {{ key }}']
              other: echo "$TOKEN $KEY"
              derived: echo {{ "user:" + made }} | cut -d':' -f2
              long: yes "$TOKEN" | tr -d '\n' | head -c 1000000; true
            """
        );
        project.With(".env", "KEY=from-dotenv\n").Environment["TOKEN"] = "t0p-secret";
        using var client = McpClient.Connect(project);
        client.Call("use").Is("*****\n***** *****");
        client.Call("other").Is("***** *****");
        client.Call("derived").Is("*****");
        client.Call("use", """{"token": "x"}""").Fails(2, "set TOKEN in the server's environment");
        client.Call("long").Prints("*****\n[… the middle of ").Lacks("t0", "cret");
    }

    [Theory]
    [InlineData("it's$ecret99")]
    [InlineData("'it \"s\\$ecret99'")]
    [InlineData("it\ts$ecret99")]
    public void A_secret_is_masked_however_the_shell_quotes_it(string secret)
    {
        using var project = Project.WithSnabfile(
            """
            set: [x]
            flags: [{name: token, secret: true, env: TOKEN}]
            tasks: {go: ': {{ token }}; printf "%q\n" "$TOKEN"; export -p | grep TOKEN=; : "$(printf %q "$TOKEN")"'}
            """
        );
        project.Environment["TOKEN"] = secret;
        using var client = McpClient.Connect(project);
        client.Call("go").Is().Prints("+ : ", "*****").Lacks("ecret");
    }

    [Theory]
    [InlineData("first-half\nsecond-half")]
    [InlineData("first-half\r\n  second-half\r\n")]
    public void A_secret_of_several_lines_is_masked_in_prefixed_output(string secret)
    {
        using var project = Project.WithSnabfile(
            """
            output: prefixed
            flags: [{name: key, secret: true, env: KEY}]
            tasks: {go: 'echo "$KEY"'}
            """
        );
        project.Environment["KEY"] = secret;
        using var client = McpClient.Connect(project);
        var outcome = client.Call("go").Is().Lacks("first", "second", "half");
        Assert.Matches(@"\A\[go\] \*{5}\s+\[go\] +\*{5}\s", outcome.Stdout);
    }

    [Theory]
    [InlineData("first-half\nsecond-half")]
    [InlineData("first-half\r\nsecond-half\r\n")]
    [InlineData("first-half\rsecond-half")]
    public void A_secret_of_several_lines_is_masked_in_progress(string secret)
    {
        using var project = Project.WithSnabfile(
            """
            flags: [{name: key, secret: true, env: KEY}]
            tasks: {go: 'echo "$KEY"; until [ -e go ]; do sleep 0.05; done'}
            """
        );
        project.Environment["KEY"] = secret;
        using var client = McpClient.Connect(project);
        var call = client.Request("tools/call", """{"name": "go", "_meta": {"progressToken": "p"}}""");
        var report = client.Await(message => (string?)message["params"]?["message"] is not (null or "running go"));
        Assert.Equal("*****", (string?)report["params"]!["message"]);
        project.With("go", "");
        client.Result(call).Is("*****");
    }

    [Fact]
    public void Terminal_codes_are_left_out()
    {
        using var project = Project.WithSnabfile("tasks: {go: cat codes}");
        project.With(
            "codes",
            "\e[1ma\e(B\e[m\x0F \e]8;;https://example.com\e\\b\e]8;;\e\\ \e]0;title\ac\e7\e=\e]\nd\a"
        );
        using var client = McpClient.Connect(project);
        Assert.Equal("a b c\nd", client.Call("go").Stdout);
    }

    [Fact]
    public void What_a_call_cannot_give_is_asked_of_the_servers_environment()
    {
        using var project = Project.WithSnabfile(
            """
            tasks:
              secret: {flags: [{name: token, secret: true, required: true, env: NOPE}], cmds: [echo]}
              hidden: {flags: [{name: mode, hidden: true, required: true, env: NOPE}], cmds: [echo]}
              never: {flags: [{name: mode, hidden: true, required: true}], cmds: [echo]}
            """
        );
        using var client = McpClient.Connect(project);
        Assert.Equal(["secret", "hidden"], client.Tools().Keys);
        client.Call("secret").Fails(2, "--token is missing", "set NOPE in the server's environment").Lacks("it, or");
        client.Call("hidden").Fails(2, "--mode is missing", "set NOPE in the server's environment");
        client.CloseInput();
        client.AwaitExit().Is().Says("'never' is no tool, since it requires --mode");
    }

    [Fact]
    public void Long_output_keeps_its_start_and_end()
    {
        using var project = Project.WithSnabfile(
            @"tasks: {go: 'printf ""\033[1m\377""; seq 500000; echo end >&2; exit 4'}"
        );
        using var client = McpClient.Connect(project);
        var outcome = client.Call("go").Is(exitCode: 4).Says("go failed: exit status 4");
        Assert.Matches(@"(?s)\A\uFFFD1\n2\n.*\[… the middle of 3388904 bytes .*\n500000\nend\n\z", outcome.Stdout);
        Assert.InRange(outcome.Stdout.Length, 30_000, 30_100);
    }

    [Fact]
    public void Nothing_that_the_file_runs_has_the_protocols_streams()
    {
        const string Noisy = "cat; echo out; echo err >&2; echo dev >/dev/stdout";
        using var project = new Project().With(
            ".snab.yml",
            $$$"""
            schema_version: '0.2'
            unknown_key: 1
            silent: true
            vars: {V: {sh: '{{{Noisy}}}'}}
            setup: ['{{{Noisy}}}']
            teardown: ['{{{Noisy}}}']
            tasks:
              go:
                interactive: true
                if: '{{{Noisy}}}'
                preconditions: ['{{{Noisy}}}']
                status: ['{{{Noisy}}}; false']
                cmds: [{defer: '{{{Noisy}}}'}, '{{{Noisy}}}; echo ran {{ V }}', '(sleep 0.5; echo late; touch left) &']
            """
        );
        using var client = McpClient.Connect(project);
        client.Call("go").Is().Prints("out\nerr\ndev\nran ");
        project.ForFile("left");
        client.CloseInput();
        client.AwaitExit().Is(stdout: "").Says("warning").Lacks("err\n");
        Assert.Empty(client.Unclaimed);
    }

    [Fact]
    public void Calls_overlap_and_report_progress_when_asked()
    {
        using var project = Project.WithSnabfile(
            "tasks: {wait: 'echo waiting; until [ -e go ]; do sleep 0.05; done', release: touch go}"
        );
        using var client = McpClient.Connect(project);
        var unwatched = client.Start("wait");
        var watched = client.Request("tools/call", """{"name": "wait", "_meta": {"progressToken": "p"}}""");
        bool IsLine(JsonNode message) => (string?)message["params"]?["message"] == "waiting";
        var (first, next) = (client.Await(IsLine)["params"]!, client.Await(IsLine)["params"]!);
        Assert.Equal("p", (string?)first["progressToken"]);
        Assert.True((double)next["progress"]! > (double)first["progress"]!);
        client.Call("release").Is();
        client.Result(watched).Is("waiting");
        client.Result(unwatched).Is("waiting");
    }

    [Fact]
    public void A_bad_line_gets_an_error_and_what_came_before_the_end_an_answer()
    {
        using var project = Project.WithSnabfile("tasks: {hi: echo hi}");
        using var client = McpClient.Connect(project);
        client.Send("{not json");
        client.Await(message => (int?)message["error"]?["code"] == -32700);
        client.Send("""{"id": 77, "method": 5}""");
        Assert.Equal(-32600, (int?)client.Response(77)["error"]!["code"]);
        Assert.Equal(-32602, (int?)client.Response(client.Request("tools/call", "null"))["error"]!["code"]);
        var repeated = client.Request("tools/call", """{"name": "hi", "name": "hi"}""");
        Assert.Equal(-32600, (int?)client.Response(repeated)["error"]!["code"]);
        var malformed = client.Response(client.Start("hi", "\"{}\""))["error"]!;
        Assert.Equal(-32602, (int?)malformed["code"]);
        Assert.Matches(@"^params\.arguments has the wrong type[^.]*$", (string?)malformed["message"]);
        client.Request("tools/list");
        client.CloseInput();
        client.AwaitExit().Is().Prints("\"name\":\"hi\"");
    }
}
