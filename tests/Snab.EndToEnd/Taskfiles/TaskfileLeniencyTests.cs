namespace Snab.EndToEnd.Taskfiles;

/// <summary>What go-task passes over, or leaves for a run to find, must not stop a file or a listing.</summary>
public class TaskfileLeniencyTests
{
    public TaskfileLeniencyTests() => SnabBinary.RunSliceIfOrdinary();

    [Theory]
    [InlineData("", "preconditions: [{task: other}]")]
    [InlineData("", "hide: {sh: 'true'}")]
    [InlineData("", "args: [--fast, --safe]")]
    [InlineData("", "args: {a: b}")]
    [InlineData("", "flags: [{short: v}]")]
    [InlineData("", "timeout: soon")]
    [InlineData("", "timeout: {minutes: 5}")]
    [InlineData("", "log: [a]")]
    [InlineData("", "parent: nobody")]
    [InlineData("", "script: build.sh")]
    [InlineData("", "requires: {tools: {a: [b]}}")]
    [InlineData("", "deps: [{task: other, retry: often}]")]
    [InlineData("import: [absent.mk]", "")]
    [InlineData("vars: {L: {map: [a, b]}}", "")]
    [InlineData("", "deps: [{task: other, for: WORD}]")]
    [InlineData("", "tasks: {odd: {deps: [{cmd: echo}]}}")]
    [InlineData("", "tasks: {odd: [{defer: {shout: echo}}]}")]
    [InlineData("name: [a, b]", "")]
    public void A_fault_that_go_task_never_sees_is_only_a_warning_of_validate(string fileKey, string taskKey)
    {
        using var project = Project.WithTaskfile(
            $"{fileKey}\ntasks:\n  other: 'true'\n  t:\n    cmds: [echo ran]\n    {taskKey}"
        );
        project.Run("-s", "t").Is("ran", "");
        project.Run("validate").Is().Says("Taskfile.yml:", "warning:");
    }

    [Theory]
    [InlineData("flags: [{name: n, type: itn, min: [1]}]")]
    [InlineData("deps: {a: b}")]
    [InlineData("cmds: [echo a: b]")]
    public void A_fault_in_go_tasks_keys_or_in_named_flags_still_stops_the_file(string key)
    {
        using var project = Project.WithTaskfile($"tasks:\n  t:\n    hide: [odd]\n    {key}");
        project.Run("t").Fails(102, "Taskfile.yml:5:");
    }

    [Theory]
    [InlineData("cmds: [{for: WORD, cmd: echo no}, {defer: {shout: echo}}, echo ran]", 0, "ran")]
    [InlineData("vars: {L: {map: [a, b]}}, cmd: {for: {var: L}, cmd: 'echo {{.ITEM}}'}", 0, "a\nb")]
    [InlineData("deps: [{cmd: echo}], cmd: echo no", 201, "")]
    public void An_odd_entry_does_what_it_does_in_go_task(string keys, int exitCode, string stdout)
    {
        using var project = Project.WithTaskfile($"tasks: {{t: {{{keys}}}}}");
        project.Run("-s", "t").Is(stdout, exitCode: exitCode);
    }

    [Theory]
    [InlineData("experiments: [")]
    [InlineData("concurrency: many")]
    public void A_broken_taskrc_is_only_a_warning_of_validate(string text)
    {
        using var project = Project.WithTaskfile("tasks: {t: echo ran}").With(".taskrc.yml", text);
        project.Run("-s", "t").Is("ran", "");
        project.Run("validate").Is().Says(".taskrc.yml:", "1 warning");
    }

    [Fact]
    public void A_summary_goes_on_past_what_needs_a_variables_output()
    {
        using var project = Project.WithTaskfile(
            """
            tasks:
              t:
                label: '{{index (fromJson .RAW) 0}}'
                summary: First {{index (fromJson .RAW) 0}}
                vars:
                  RAW: {sh: 'touch ran; echo [7]'}
                  FIRST: '{{index (fromJson .RAW) 0}}'
                cmd: echo [{{.FIRST}}]
            """
        );
        project.Run("--summary", "t").Is(stderr: "").Prints("task: t", "First {{index", " - echo [{{index");
        Assert.False(project.Has("ran"));
    }

    [Theory]
    [InlineData("status: ['touch asked']", false)]
    [InlineData("sources: ['{{.PLAIN}}/*'], status: ['touch asked']", false)]
    [InlineData("sources: ['{{.PLAIN}}/*']", true)]
    [InlineData("sources: ['{{.PLAIN}}/*'], env: {E: {sh: echo e}}", true)]
    [InlineData("sources: ['{{.SHELLS}}/*']", false)]
    [InlineData("sources: ['src/{{.GIVEN}}*']", false)]
    public void A_JSON_listing_knows_freshness_only_where_no_value_is_lacking(string keys, bool isKnown)
    {
        using var project = Project
            .WithTaskfile($"vars: {{PLAIN: src, SHELLS: {{sh: 'touch ran; echo src'}}}}\ntasks: {{t: {{{keys}}}}}")
            .With("src/a", "");
        project.Shell("snab t GIVEN=x && rm -f ran asked").Is();
        project.Run("--list-all", "--json").Is().Prints($"\"up_to_date\": {(isKnown ? "true" : "false")}");
        Assert.False(project.Has("ran") || project.Has("asked"));
    }
}
