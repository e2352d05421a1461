namespace Snab.EndToEnd.CommandLine;

public class WordTests
{
    public WordTests() => SnabBinary.RunSliceIfOrdinary();

    private const string File = """
        flags: [{name: stage, value: dev}]
        default: t
        tasks:
          t:
            flags:
              - {name: all, shorthand: a, type: bool}
              - {name: big, type: bool, value: true}
              - {name: loud, shorthand: l, type: count}
              - {name: opt, shorthand: o}
              - {name: tag, multiple: true}
            args: [{name: rest, multiple: true}]
            cmds: ['argv {{ all }} {{ big }} {{ loud }} o={{ opt }} {{ tag }} / {{ rest }}']
          wins:
            flags: [{name: force, type: bool}, {name: volume, shorthand: v}, {name: host, shorthand: h}]
            cmds: ['argv {{ force }} {{ volume }} {{ host }}']
          through: {passthrough: true, cmds: ['argv "$@"']}
          install: {cmds: [echo mine]}
          helper: {internal: true, cmds: [echo no]}
          db:
            aliases: [d]
            flags: [{name: url, persistent: true}, {name: local}]
            tasks:
              up: {aliases: [u], cmds: ['argv {{ stage }} {{ url }}']}
              db: {cmds: [echo inner]}
          down: {parent: db, cmds: [echo down]}
          two words: {aliases: ['[x]'], cmds: [echo spaced]}
        """;

    [Theory]
    [InlineData("t -all", "<true><true><2><o=></>")]
    [InlineData("t -aox", "<true><true><0><o=x></>")]
    [InlineData("t -o=x --no-big", "<false><false><0><o=x></>")]
    [InlineData("t --big=false --loud=3", "<false><false><3><o=></>")]
    [InlineData("t --all false", "<true><true><0><o=></><false>")]
    [InlineData("t --opt --all", "<false><true><0><o=--all></>")]
    [InlineData("t --opt=a=b:c -o --", "<false><true><0><o=--></>")]
    [InlineData("t 1 --tag 'a b' 2 --tag '' 3", "<false><true><0><o=><a b><></><1><2><3>")]
    [InlineData("t -1 -.5 - @f '[x]' /h '/?' a=b", "<false><true><0><o=></><-1><-.5><-><@f><[x]></h></?><a=b>")]
    [InlineData("t -- -a -- t", "<false><true><0><o=></><-a><--><t>")]
    [InlineData("t --no-all --loud=3 -al", "<true><true><4><o=></>")]
    [InlineData("t --tag --tag=x --tag= -o:x", "<false><true><0><o=:x><--tag=x><></>")]
    [InlineData("-o/bin/snab", "<false><true><0><o=/bin/snab></>")]
    [InlineData("-yal", "<true><true><1><o=></>")]
    [InlineData("db db", "inner")]
    [InlineData("'two words'", "spaced")]
    [InlineData("'[x]'", "spaced")]
    [InlineData("-a", "<true><true><0><o=></>")]
    [InlineData("wins --force -v /x -h db", "<true></x><db>")]
    [InlineData("through --help -- -v --snabfile x", "<--help><--><-v><--snabfile><x>")]
    [InlineData("d u", "<dev>")]
    [InlineData("--stage a db --url b up", "<a><b>")]
    [InlineData("db:up --stage a --url b", "<a><b>")]
    [InlineData("db down", "down")]
    [InlineData("install", "mine")]
    public void Words_are_read_by_GNUs_habits(string words, string stdout)
    {
        using var project = Project.WithSnabfile(File);
        project.Shell($"snab {words}").Is(stdout, "");
    }

    [Theory]
    [InlineData("db upp", "did you mean 'up'?")]
    [InlineData("t --lodu", "did you mean '--loud'?")]
    [InlineData("t -z", "put -- before it")]
    [InlineData("t --opt", "--opt needs a value")]
    [InlineData("t --no-big=true", "takes no value")]
    [InlineData("t --all=maybe", "true or false")]
    [InlineData("wins extra", "unexpected argument 'extra'")]
    [InlineData("--volume x wins", "goes after its name")]
    [InlineData("db --local x up", "--local is a flag of 'db'")]
    [InlineData("--output loud t", "interleaved, group, prefixed")]
    [InlineData("help nothing", "unknown command 'nothing'")]
    public void A_slip_is_a_usage_error_with_a_mend(string words, string says)
    {
        using var project = Project.WithSnabfile(File);
        project.Shell($"snab {words}").Fails(2, says);
    }

    [Theory]
    [InlineData("--menu --list --version", "snab ")]
    [InlineData("--menu --list --version=false", "through")]
    [InlineData("--list origin schema", "$schema")]
    [InlineData("--list origin docs", "snab origin docs <command>")]
    [InlineData("wins --typo --version --help=yes", "snab wins [flags]")]
    public void Of_several_actions_one_is_taken_whatever_their_order(string words, string prints)
    {
        using var project = Project.WithSnabfile(File);
        project.Shell($"snab {words}").Is().Prints(prints);
    }

    [Fact]
    public void Origin_reaches_a_built_in_that_a_task_hides()
    {
        using var project = Project.WithSnabfile(
            "tasks: {version: {cmds: [echo mine]}, origin: {cmds: [echo mine too]}}"
        );
        project.Run("origin", "version").Is().Prints("snab ");
        project.Run("snab", "version").Is().Prints("snab ");
        project.Run("origin").Is("mine too");
    }

    [Theory]
    [InlineData("wnis", "did you mean 'wins'?")]
    [InlineData("down", "did you mean 'snab db down'?")]
    [InlineData("helper", "is internal")]
    public void Without_a_default_task_to_take_it_a_word_must_be_a_command(string word, string says)
    {
        using var project = Project.WithSnabfile(File.Replace("default: t", ""));
        project.Run(word).Fails(2, says);
    }
}
