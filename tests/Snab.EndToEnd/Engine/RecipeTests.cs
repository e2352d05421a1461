namespace Snab.EndToEnd.Engine;

/// <summary>A change to anything that decides what the cmds do makes a task run again.</summary>
public class RecipeTests
{
    [Theory]
    [InlineData("cmds: [{cmd: echo, capture: c}, 'echo {{ c.stdout }} {{ V }}']", "V: one", "V: two")]
    [InlineData("cmds: [{cmd: echo, capture: c}, {task: u, vars: {a: '{{ c.stdout }}{{ V }}'}}]", "V: one", "V: two")]
    [InlineData("cmds: [{if: 'test {{ V }} = two', cmd: echo}]", "V: one", "V: two")]
    [InlineData("shell_rc: 'x={{ V }}', cmds: [echo $x]", "V: one", "V: two")]
    [InlineData("cmds: [{platforms: [plan9], cmd: echo}]", "plan9", "linux, darwin")]
    [InlineData("set: [u], cmds: [echo]", "[u]", "[pipefail]")]
    [InlineData("cmds: [{task: u}]", "echo inner", "echo other")]
    public void An_edit_of_the_file_is_noticed(string keys, string before, string after)
    {
        using var project = Project
            .WithSnabfile($"vars: {{V: one}}\ntasks: {{t: {{sources: [in], {keys}}}, u: [{{task: w}}], w: echo inner}}")
            .With("in", "");
        project.Shell("snab t && OTHER=1 snab --status t").Is();
        project.With(".snab.yml", project.Read(".snab.yml").Replace(before, after));
        project.Run("--status", "t").Fails(1, "not up-to-date");
    }

    [Fact]
    public void Of_the_environment_only_what_a_cmd_uses_counts()
    {
        using var project = Project
            .WithSnabfile(
                "tasks: {t: {sources: [in], cmds: [{cmd: echo, capture: c}, 'echo {{ c.stdout }}{{ environ.Q }}']}}"
            )
            .With("in", "");
        project.Shell("Q=1 snab t; Q=1 R=1 snab t; Q=2 snab t").Is("1\n2");
    }

    [Fact]
    public void A_conditions_variable_still_waits_for_its_turn()
    {
        using var project = Project
            .WithSnabfile(
                "tasks: {t: {sources: [in], vars: {v: {sh: cat made}}, cmds: [echo 1 > made, {if: '{{ v }}', cmd: echo seen}]}}"
            )
            .With("in", "");
        project.Run("t").Is("seen", "");
    }

    [Theory]
    [InlineData("r/$id.tsx")]
    [InlineData(@"r/\$id.*")]
    [InlineData("$FOLDER/$id.tsx")]
    public void A_dollar_sign_can_be_part_of_a_sources_name(string glob)
    {
        using var project = Project
            .WithSnabfile($"env: {{FOLDER: r}}\ntasks: {{t: {{sources: [in, '{glob}'], cmds: [echo ran]}}}}")
            .With("in", "")
            .With("r/$id.tsx", "1");
        project.Shell("snab t; snab t; echo 2 > r/*; snab t").Is("ran\nran");
    }
}
