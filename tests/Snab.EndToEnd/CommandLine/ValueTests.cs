namespace Snab.EndToEnd.CommandLine;

public class ValueTests
{
    public ValueTests() => SnabBinary.RunSliceIfOrdinary();

    [Theory]
    [InlineData("type: int, min: -5, max: 9", "-05", "-5")]
    [InlineData("type: float, max: 1e7", "1500000.50", "1500000.5")]
    [InlineData("type: duration, min: 1s", "1h30m", "1h30m")]
    [InlineData("type: int, choices: [1, 2]", "02", "2")]
    [InlineData("pattern: '^v\\d+$'", "v1", "v1")]
    [InlineData("type: path", "a/b", "ROOT/a/b")]
    [InlineData("type: file", ".snab.yml", "ROOT/.snab.yml")]
    [InlineData("type: dir", ".", "ROOT")]
    public void A_good_value_reaches_the_template_and_the_environment(string keys, string given, string value)
    {
        using var project = WithFlag(keys);
        project.Run("t", "--my-v", given).Is($"<{value}><{value}>".Replace("ROOT", project.Root));
    }

    [Theory]
    [InlineData("type: int", "1.5", "a whole number")]
    [InlineData("type: int", "99999999999999999999", "a whole number")]
    [InlineData("type: int, min: 1, max: 9", "10", "from 1 to 9")]
    [InlineData("type: float", "NaN", "a number")]
    [InlineData("type: duration", "5", "a duration")]
    [InlineData("type: duration, max: 1m", "61s", "at most 1m")]
    [InlineData("choices: [dev, prod]", "prd", "did you mean 'prod'?")]
    [InlineData("pattern: '^v\\d+$'", "v1\n", "must match")]
    [InlineData("type: file", ".", "this is a folder")]
    [InlineData("type: dir", "nope", "a folder that exists")]
    public void A_bad_value_is_refused_by_flag_value_and_what_is_allowed(string keys, string given, string allowed)
    {
        using var project = WithFlag(keys);
        project.Run("t", "--my-v", given).Fails(2, "--my-v", $"'{given}'", allowed);
    }

    [Fact]
    public void The_command_line_wins_over_the_variable_and_that_over_the_default()
    {
        using var project = WithFlag("type: int, env: N, value: 1");
        project.Shell("snab t; N= snab t; N=2 snab t; N=x snab t --my-v 3").Is("<1><1>\n<1><1>\n<2><2>\n<3><3>");
        project.Shell("N=x snab t").Fails(2, "$N");
    }

    [Fact]
    public void A_bad_secret_is_not_repeated()
    {
        using var project = WithFlag("secret: true, pattern: '^x'");
        project.Run("t", "--my-v", "hunter2").Fails(2, "*****").Lacks("hunter2");
    }

    [Fact]
    public void An_outer_runs_values_are_not_inherited()
    {
        using var project = WithFlag("usage: anything");
        project.Shell("SNAB_FLAG_MY_V=outer snab t").Is("<>");
    }

    [Fact]
    public void A_list_is_an_item_on_each_line_of_its_variable()
    {
        using var project = Project.WithSnabfile(
            """tasks: {t: {args: [{name: all, multiple: true, env: ALL}], cmds: ['argv "$SNAB_ARG_ALL" "$@"']}}"""
        );
        project.Shell("snab t a 'b c'; ALL=$'x\\ny' snab t").Is("<a\nb c><a><b c>\n<x\ny><x><y>");
    }

    [Fact]
    public void Every_missing_and_clashing_value_is_reported_at_once()
    {
        using var project = Project.WithSnabfile(
            """
            tasks:
              t:
                args: [{name: first}]
                flags:
                  - {name: must, required: true}
                  - {name: aa, type: bool, conflicts: [bb]}
                  - {name: bb, type: bool, needs: [cc]}
                  - {name: cc}
                  - {name: old, type: bool, deprecated: use --cc}
                cmds: [echo ran]
            """
        );
        project
            .Run("t", "--aa", "--bb")
            .Fails(2, "<first> is missing", "--must is missing", "--aa cannot be used with --bb", "--bb needs --cc");
        project.Run("t", "1", "--must=", "--aa", "--no-bb", "--old").Is("ran", "snab: --old is deprecated: use --cc");
    }

    private static Project WithFlag(string keys) =>
        Project.WithSnabfile(
            $$$"""tasks: {t: {dir: elsewhere, flags: [{name: my-v, {{{keys}}}}], cmds: ['argv {{ my_v }} "$SNAB_FLAG_MY_V"']}}"""
        );
}
