namespace Snab.EndToEnd.CommandLine;

public class InitTests
{
    [Fact]
    public void It_writes_a_working_file_whose_schema_line_leads_to_the_schema()
    {
        using var project = new Project();
        project.Run("init").Is("");
        project.Run("hello", "Ann", "-n", "2").Is("Hello, Ann!\nHello, Ann!");
        project.Run("schema").Is(project.Read(project.Read(".snab.yml").Split('\n')[0].Split("$schema=")[1]));
    }

    [Theory]
    [InlineData(".snab.yml")]
    [InlineData(".snab.yaml")]
    public void It_never_overwrites(string name)
    {
        using var project = new Project().With(name, "not: [valid");
        project.Run("init").Fails(1, "already exists");
        Assert.Equal("not: [valid", project.Read(name));
    }

    [Fact]
    public void Without_a_file_only_the_built_ins_work()
    {
        using var project = new Project();
        project.Run("build").Fails(66, "snab init");
        project.Run("--help").Is().Prints("snab init").Lacks("--concurrency");
        project.Run("schema").Is(File.ReadAllText(Repository.PathOf("schema/snab.schema.json")));
    }

    [Theory]
    [InlineData("true")]
    [InlineData("rm .snab/.gitignore")]
    public void Git_sees_the_schema_and_not_the_state(string afterInit)
    {
        Programs.Require("git");
        using var project = new Project();
        project.Shell($"git init -q; snab init; {afterInit}").Is();
        project.With(".snab.yml", "schema_version: '1'\ntasks: {b: {sources: [.snab.yml], cmds: ['true']}}");
        project
            .Shell("snab b; git ls-files --others --exclude-standard | grep -v gitignore")
            .Is(".snab.yml\n.snab/snab.schema.json");
    }

    [Theory]
    [InlineData("init --force")]
    [InlineData("--force init")]
    [InlineData("init -f")]
    public void Force_writes_it_beside_a_Taskfile(string line)
    {
        using var project = Project.WithTaskfile("tasks: {}");
        project.Run("init", "--help").Is().Prints("--force");
        project.Run(line.Split(' ')).Is();
        Assert.True(project.Has(".snab.yml"));
    }
}
