namespace Snab.EndToEnd.Interactive;

public class PromptTests
{
    public PromptTests() => SnabBinary.RunSliceIfOrdinary();

    private const string Options = "options: [a, {msg: '[b]'}, {msg: {sh: 'echo c; echo d e'}}]";

    [Theory]
    [InlineData("input", "x Left \\; Space Enter", "<; x>")]
    [InlineData("password", "h u n t é r Enter", "<huntér>")]
    [InlineData("confirm", "y Enter", "<true>")]
    [InlineData("confirm", "n Enter", "<false>")]
    [InlineData("select", "Down Enter", "<[b]>")]
    [InlineData("multi_select", "Space Down Down Down Space Enter", "<a><d e>")]
    [InlineData("multiline", "a Enter b Enter C-d", "<a\nb>")]
    public void Each_type_gives_its_answer_as_text(string type, string keys, string answer)
    {
        using var project = Project.WithTaskfile(
            $"tasks: {{t: {{prompt: {{type: {type}, message: Which, {Options}, answer: ['argv {{{{.ANSWER}}}} > got']}}}}}}"
        );
        using var terminal = new Terminal(project)
            .Enter("snab t; echo code $?")
            .Shows("Which")
            .Press(keys.Split(' '))
            .Shows("code 0");
        Assert.Equal(answer + "\n", project.Read("got"));
        Assert.DoesNotContain("huntér", terminal.Screen, StringComparison.Ordinal);
    }

    [Fact]
    public void A_failed_check_asks_again_and_the_next_cmd_gets_an_ordinary_terminal()
    {
        using var project = Project.WithSnabfile(
            "tasks: {t: {prompt: {message: Day, validate: {sh: 'test {{ ANSWER }} = Tue'}}, cmds: ['read -p \"{{ ANSWER }}? \" x; echo \"got $x\"']}}"
        );
        using var terminal = new Terminal(project);
        terminal
            .Enter("snab t")
            .Shows("Day:")
            .Enter("Mon")
            .Shows("try again\nDay:")
            .Enter("Tue")
            .Shows("Tue?")
            .Enter("typed")
            .Shows("Tue? typed\ngot typed");
    }

    [Theory]
    [InlineData("Sure")]
    [InlineData("{type: confirm, message: Sure}")]
    public void A_no_stops_a_task_that_does_not_read_the_answer(string prompt)
    {
        using var project = Project.WithSnabfile($"tasks: {{t: {{prompt: {prompt}, cmds: [touch ran]}}}}");
        using var terminal = new Terminal(project)
            .Enter("snab t; echo code $?")
            .Shows("Sure [y/N]")
            .Press("Enter")
            .Shows("code 1");
        Assert.False(project.Has("ran"));
    }

    [Theory]
    [InlineData("password", "Which")]
    [InlineData("select", "Which")]
    [InlineData("menu", "Filter")]
    public void Ctrl_C_puts_the_terminal_back(string type, string shown)
    {
        using var project = Project.WithSnabfile(
            $"tasks: {{t: {{prompt: {{type: {type.Replace("menu", "input")}, message: Which, {Options}}}}}}}"
        );
        using var terminal = new Terminal(project);
        // The trap keeps the script going, with no interactive shell in between to mend the terminal.
        terminal
            .Enter(
                $"sh -c 'trap : INT; stty -g > before; snab {(type == "menu" ? "-m" : "t")}; echo code $?; stty -g > after; echo end$?'"
            )
            .Shows(shown)
            .Press("C-c")
            .Shows("code 130")
            .Shows("end0");
        Assert.Equal(project.Read("before"), project.Read("after"));
        Assert.True(terminal.ShowsCursor);
    }

    [Fact]
    public void Missing_required_values_are_asked_for_on_a_terminal_only()
    {
        using var project = Project.WithSnabfile(
            "tasks: {t: {flags: [{name: stage, choices: [dev, prod], required: true}], args: [{name: n, type: int}], cmds: ['argv {{ stage }} {{ n }}']}}"
        );
        project.Run("t").Fails(2, "--stage");
        using var terminal = new Terminal(project);
        terminal
            .Enter("snab t")
            .Shows("> dev")
            .Press("Down", "Enter")
            .Shows("<n>")
            .Enter("x")
            .Shows("whole number\n<n>")
            .Enter("3")
            .Shows("<prod><3>");
    }

    [Fact]
    public void Interactive_asks_for_a_Taskfiles_required_variables_once()
    {
        using var project = Project.WithTaskfile(
            "tasks: {t: {requires: {vars: [V]}, cmds: [{task: u}]}, u: {requires: {vars: [V]}, vars: {W: '{{.V}}!'}, cmds: ['argv {{.W}}']}}"
        );
        using var terminal = new Terminal(project);
        terminal.Enter("snab --interactive t").Shows("value for V").Enter("x").Shows("<x!>");
    }

    [Fact]
    public void Debug_waits_before_each_cmd_and_each_variable()
    {
        using var project = Project.WithSnabfile(
            "tasks: {t: {vars: {v: {sh: touch one}}, cmds: ['touch two {{ v | raw }}']}}"
        );
        project.Run("--debug", "t").Fails(2, "terminal");
        using var terminal = new Terminal(project).Enter("snab --debug t").Shows("touch one\nPress Enter");
        Assert.False(project.Has("one"));
        terminal.Press("Enter").Shows("touch two\nPress Enter");
        Assert.Equal((true, false), (project.Has("one"), project.Has("two")));
        terminal.Press("Enter");
        project.ForFile("two");
    }
}
