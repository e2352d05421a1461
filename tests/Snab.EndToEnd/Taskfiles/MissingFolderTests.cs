namespace Snab.EndToEnd.Taskfiles;

/// <summary>A task's <c>dir</c> is made just before its cmds, so that no check is fooled.</summary>
public class MissingFolderTests
{
    private const string Listing = "find . -mindepth 1 -type d -not -path './.git*'";

    public static TheoryData<bool, string, int, string> Checks
    {
        get
        {
            TheoryData<bool, string, int, string> rows = [];
            foreach (var isTaskfile in (bool[])[true, false])
            {
                rows.Add(isTaskfile, "status: ['test -d {{.ROOT_DIR}}/new/kit']", 0, "ran");
                rows.Add(isTaskfile, "status: ['test -d \"$PWD\"']", 0, "ran");
                rows.Add(isTaskfile, "status: ['test -f beside']", 0, "ran");
                rows.Add(isTaskfile, "status: ['test -f ../../beside']", 0, "");
                rows.Add(isTaskfile, "vars: {V: {sh: pwd}}, if: 'test -d {{.V}}'", 0, "");
                rows.Add(isTaskfile, "preconditions: [git rev-parse]", isTaskfile ? 201 : 1, "");
            }
            return rows;
        }
    }

    [Theory]
    [MemberData(nameof(Checks))]
    public void A_check_finds_the_folder_missing(bool isTaskfile, string keys, int exitCode, string stdout)
    {
        using var project = With(isTaskfile, $"{keys}, cmd: echo ran");
        var outcome = project.Run("t").Is(stdout, exitCode: exitCode);
        Assert.Equal(
            exitCode != 0,
            outcome.Stderr.Contains("before the task's 'dir' was made", StringComparison.Ordinal)
        );
        project.Shell(Listing).Is(stdout == "" ? "" : "./new\n./new/kit");
    }

    [Theory]
    [InlineData(true, "--dry")]
    [InlineData(true, "--status")]
    [InlineData(true, "--why")]
    [InlineData(false, "--dry")]
    [InlineData(false, "--status")]
    [InlineData(false, "--why")]
    public void Only_a_run_makes_the_folder(bool isTaskfile, string flag)
    {
        using var project = With(isTaskfile, "env: {E: {sh: echo e}}, cmd: echo ran");
        project.Run("t", flag);
        project.Shell(Listing).Is("");
    }

    [Fact]
    public void A_Snabfiles_variable_knows_its_place_before_the_checks()
    {
        using var project = With(
            false,
            "env: {E: {sh: git rev-parse --show-prefix}}, if: 'test -n \"$E\"', cmd: echo $E"
        );
        project.Run("t").Is("new/kit/", "");
    }

    private static Project With(bool isTaskfile, string keys)
    {
        Programs.Require("git");
        var tasks = $"tasks: {{t: {{dir: new/kit, {keys}}}}}";
        var project = (isTaskfile ? Project.WithTaskfile(tasks) : Project.WithSnabfile(tasks)).With("beside", "");
        project.Shell("git init -q").Is();
        return project;
    }
}
