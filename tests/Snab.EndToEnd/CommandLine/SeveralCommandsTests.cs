namespace Snab.EndToEnd.CommandLine;

public class SeveralCommandsTests
{
    private const string Checks = """
        flags: [{name: stage, value: dev}]
        vars: {who: all}
        tasks:
          base: echo base
          lint: {deps: [base], flags: [{name: level, aliases: [lvl]}], cmds: ['argv lint {{ who }} {{ stage }} {{ level }}']}
          test: {deps: [base], flags: [{name: level}], cmds: ['argv test {{ level }}']}
          ship: {args: [{name: where}], cmds: ['argv {{ where }}']}
          db: {tasks: {up: echo up}}
        """;

    [Theory]
    [InlineData("lint --lvl 1 test --level 2 --stage prod", "base\n<lint><all><prod><1>\n<test><2>")]
    [InlineData("db up test db:up", "up\nbase\n<test>\nup")]
    [InlineData("ship lint", "<lint>")]
    [InlineData("lint --no-deps --set who=$(id)=x", "<lint><$(id)=x><dev>")]
    public void Each_command_runs_with_its_own_flags(string line, string output)
    {
        using var project = Project.WithSnabfile(Checks);
        project.Run(line.Split(' ')).Is(output);
    }

    [Theory]
    [InlineData("snab lint ship x", "takes arguments")]
    [InlineData("snab lint db", "is a group")]
    [InlineData("snab lint tset", "unexpected argument 'tset'")]
    [InlineData("snab lint --set who", "NAME=value")]
    [InlineData("snab --bundle boa .snab.yml lint test", "unexpected argument 'test'")]
    public void A_slip_runs_nothing(string line, string message)
    {
        using var project = Project.WithSnabfile(Checks);
        project.Shell(line).Fails(2, message);
    }
}
