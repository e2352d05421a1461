namespace Snab.EndToEnd.Interactive;

public class PickerTests
{
    private const string Deploy = """
        tasks:
          up:
            args:
              - {name: stage, required: true, choices: {sh: 'echo dev; echo prod'}}
              - {name: app, required: true, complete: {sh: 'echo web-{{ stage }}'}}
            cmds: ['argv {{ stage }} {{ app }}']
          ship: {requires: {tools: [no-such-tool]}, args: [{name: where, required: true}], cmds: [echo x]}
        """;

    [Theory]
    [InlineData("snab up")]
    [InlineData("snab up --menu")]
    public void Computed_options_are_picked_and_see_earlier_replies(string line)
    {
        using var project = Project.WithSnabfile(Deploy);
        using var terminal = new Terminal(project).Enter(line);
        terminal.Shows("> dev").Press("Down", "Enter").Shows("> web-prod").Press("Enter").Shows("<prod><web-prod>");
    }

    [Fact]
    public void A_value_that_complete_does_not_offer_can_be_typed()
    {
        using var project = Project.WithSnabfile(Deploy);
        using var terminal = new Terminal(project).Enter("snab up dev");
        terminal.Shows("> web-dev").Press("Down", "Enter").EndsWith("<app>").Enter("api").Shows("<dev><api>");
    }

    [Fact]
    public void A_missing_tool_is_reported_before_a_value_is_asked_for()
    {
        using var project = Project.WithSnabfile(Deploy);
        using var terminal = new Terminal(project).Enter("snab ship; echo code $?").Shows("code 1");
        Assert.Contains("no-such-tool", terminal.Screen, StringComparison.Ordinal);
    }
}
