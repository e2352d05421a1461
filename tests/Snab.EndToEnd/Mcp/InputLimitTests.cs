namespace Snab.EndToEnd.Mcp;

public class InputLimitTests
{
    [Fact]
    public void An_input_has_a_name_that_the_models_take()
    {
        var longName = new string('a', 65);
        using var project = Project.WithSnabfile(
            $$$"""tasks: {t: {flags: [{name: größe, required: true}, {name: {{{longName}}}}, {name: gr__e}], cmds: ['echo {{ .größe }}']}}"""
        );
        using var client = McpClient.Connect(project);
        var schema = client.Tools()["t"]["inputSchema"]!;
        var names = schema["properties"]!.AsObject().Select(property => property.Key).ToList();
        Assert.All(names, name => Assert.Matches("^[a-zA-Z0-9_.-]{1,64}$", name));
        Assert.Equal((names[0], "gr__e"), ((string?)schema["required"]![0], names[2]));
        client.Call("t", $$"""{"{{names[0]}}": "big"}""").Is("big");
    }

    [Fact]
    public void An_empty_text_leaves_out_an_input_that_cannot_be_empty()
    {
        using var project = Project.WithSnabfile(
            """
            tasks:
              t:
                flags: [{name: n, type: int, value: 5}, {name: c, choices: [a, b], value: a}, {name: s, value: text}]
                cmds: ['argv {{ n }} {{ c }} "{{ s }}"']
            """
        );
        using var client = McpClient.Connect(project);
        client.Call("t", """{"n": "", "c": "", "s": ""}""").Is("<5><a><>");
    }

    [Fact]
    public void A_message_over_the_limit_is_refused_and_the_next_is_served()
    {
        using var project = Project.WithSnabfile("tasks: {t: echo hi}");
        using var client = McpClient.Connect(project);
        var id = client.Start("t", $$"""{"x": "{{new string('a', 17 * 1024 * 1024)}}"}""");
        Assert.Contains("16 MiB", (string?)client.Response(id)["error"]!["message"], StringComparison.Ordinal);
        client.Call("t").Is("hi");
    }

    [Fact]
    public void A_stdin_that_does_not_block_is_waited_for_and_a_failed_read_is_told()
    {
        using var project = Project.WithSnabfile("tasks: {t: echo hi}");
        project
            .Shell(
                """
                { echo '{"jsonrpc":"2.0","id":1,"method":"ping"}'; until [ -s out ]; do sleep 0.05; done; echo bad; } |
                  perl -MFcntl -e 'fcntl STDIN, F_SETFL, O_NONBLOCK; exec "snab", "mcp"' > out; cat out
                """
            )
            .Prints("not JSON");
        project.Shell("snab mcp < .").Fails(1, "cannot read stdin");
    }
}
