namespace Snab.EndToEnd.Taskfiles;

/// <summary>What go-task prints about a task, beside the task's own output.</summary>
public class TaskfileReportTests
{
    [Fact]
    public void A_summary_has_go_tasks_details()
    {
        using var project = Project
            .WithTaskfile(
                """
                dotenv: [.env]
                vars:
                  STAGE: dev
                  HOME: hidden
                  TASK_OWN: hidden
                  EARLY: {sh: 'echo [{{.LATE}}]'}
                  LATE: late
                  PORTS: {map: {web: 80}}
                tasks:
                  t:
                    desc: "Ends a line\n"
                    env: {STAGE: prod}
                    requires: {vars: [{name: LATE, enum: {ref: .ALL}}]}
                    cmds: [{defer: 'echo {{.EXIT_CODE}}'}, 'echo {{print .EARLY}}']
                """
            )
            .With(".env", "PORT=80");
        project
            .Run("--summary", "t")
            .Is(
                "task: t\n\nEnds a line\n\n\nvars:\n  EARLY: sh: echo []\n  LATE: \"late\"\n  PORTS: \n    web: 80\n\n\n"
                    + "env:\n  PORT: \"80\"\n  STAGE: \"prod\"\n\n"
                    + "requires:\n  vars:\n    - LATE:\n        enum:\n          ref: .ALL\n\n"
                    + "commands:\n - echo {{.EXIT_CODE}}\n - echo <nil>",
                ""
            );
    }

    [Theory]
    [InlineData("outer", "Task 'outer' failed::task: Failed to run task \"inner\": exit status 3")]
    [InlineData("inner", "Task 'inner' failed::exit status 3")]
    [InlineData("needy", "Task failed::task: Task \"needy\" cancelled because it is missing required variables: V")]
    public void Every_failure_is_annotated_on_GitHub_Actions(string task, string annotation)
    {
        using var project = Project.WithTaskfile(
            "tasks: {outer: [{task: inner}], inner: exit 3, needy: {requires: {vars: [V]}}}"
        );
        project.Shell($"GITHUB_ACTIONS=1 snab {task}; true").Is($"::error title={annotation}");
    }

    [Theory]
    [InlineData("-s --output=prefixed say-hi", "[say-*] hi")]
    [InlineData("-sy ask", "Sure? [assuming yes]\nasked")]
    [InlineData("--status inner", "")]
    [InlineData("-s version", "3.53.1")]
    public void Prefixes_prompts_and_the_version_are_go_tasks(string words, string stdout)
    {
        using var project = Project.WithTaskfile(
            """
            tasks:
              'say-*': {prefix: '{{.NO}}', cmd: 'echo {{index .MATCH 0}}'}
              ask: {prompt: 'Sure?', cmd: echo asked}
              inner: {internal: true, status: ['true']}
              version: echo {{.TASK_VERSION}}
            """
        );
        project.Shell($"snab {words}").Is(stdout, "");
    }

    [Theory]
    [InlineData("true", "a.txt\nb.txt")]
    [InlineData("mkdir .git", "b.txt")]
    public void Gitignore_counts_only_in_a_repository(string first, string stdout)
    {
        using var project = Project
            .WithTaskfile(
                "use_gitignore: true\ntasks: {t: {sources: ['*.txt'], cmd: {for: sources, cmd: 'echo {{.ITEM}}'}}}"
            )
            .With(".gitignore", "a.txt")
            .With("a.txt", "")
            .With("b.txt", "");
        project.Shell($"{first}; snab -s t").Is(stdout, "");
    }
}
