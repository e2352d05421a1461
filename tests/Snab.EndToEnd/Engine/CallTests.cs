namespace Snab.EndToEnd.Engine;

public class CallTests
{
    private const string Callee = """
        tasks:
          inner:
            args: [{name: files, multiple: true}]
            flags: [{name: note, value: kept}, {name: steps, type: int}, {name: key, pattern: ^k}]
            cmds: ['argv {{ note }} {{ files }}']
          needy: {args: [{name: what}], cmds: ['true']}
        """;

    [Fact]
    public void A_list_stays_a_list_and_an_unset_value_leaves_the_default()
    {
        using var project = Project.WithSnabfile(
            Callee
                + """

                  t:
                    args: [{name: files, multiple: true}]
                    flags: [{name: note}]
                    cmds: [{task: inner, vars: {files: '{{ files }}', note: '{{ note }}'}}]
                """
        );
        project.Run("t", "a b", "c").Is("<kept><a b><c>");
        project.Run("t", "--note", "").Is("<>");
    }

    [Theory]
    [InlineData("{task: inner, vars: {steps: many}}", 78, "'inner' refuses this value for --steps")]
    [InlineData("{task: needy}", 78, "this call gives 'needy' no <what>")]
    [InlineData("{task: inner, vars: {stpes: 5}}", 0, "did you mean 'steps'?")]
    public void Validate_checks_what_a_call_gives(string call, int exitCode, string says)
    {
        using var project = Project.WithSnabfile($"{Callee}\n  t: [{call}]");
        project.Run("validate").Fails(exitCode, says);
    }

    [Theory]
    [InlineData("{task: inner, vars: {key: '{{ token }}'}}")]
    [InlineData("'true {{ environ.TOKEN }} {{ environ.COPY }}'")]
    [InlineData("{cmd: 'echo x{{ token }}', capture: c}, 'true {{ c.stdout }}'")]
    public void A_secret_stays_masked_wherever_it_travels(string cmds)
    {
        using var project = Project.WithSnabfile(
            Callee
                + "\n  t: {flags: [{name: token, secret: true, env: TOKEN}], env: {COPY: '{{ token }}'}, cmds: ["
                + cmds
                + "]}"
        );
        project.Shell("TOKEN=hunter22 snab -v t").Says("*****").Lacks("hunter22");
    }

    [Theory]
    [InlineData("./mark", "ran")]
    [InlineData("", "")]
    [InlineData("false", "")]
    public void A_condition_that_is_only_a_value_runs_nothing(string tag, string stdout)
    {
        using var project = Project
            .WithSnabfile("tasks: {t: {flags: [{name: tag}], cmds: [{if: '{{ tag }}', cmd: echo ran}]}}")
            .With("mark", "#!/bin/sh\ntouch marked");
        project.Run("t", "--tag", tag).Is(stdout);
        Assert.False(project.Has("marked"));
    }

    [Fact]
    public void A_dotenv_file_feeds_a_bound_variable()
    {
        using var project = Project
            .WithSnabfile(
                "dotenv: .env\ntasks: {t: {flags: [{name: s, env: STAGE, value: dev}], cmds: 'echo {{ s }}'}}"
            )
            .With(".env", "STAGE=prod");
        project.Shell("snab t; STAGE=test snab t; snab t --s x").Is("prod\ntest\nx");
    }

    [Fact]
    public void A_captured_cmd_that_stops_the_task_says_why()
    {
        using var project = Project.WithSnabfile("tasks: {t: [{cmd: 'echo why >&2; exit 3', capture: c}]}");
        project.Run("t").Is("", "why", 3);
    }
}
