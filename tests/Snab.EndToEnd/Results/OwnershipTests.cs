namespace Snab.EndToEnd.Results;

/// <summary>A restore leaves alone what the task did not write.</summary>
public class OwnershipTests
{
    private const string Scripts = """
        tasks:
          t:
            cache: true
            sources: ['src/*.ts']
            generates: ['src/*.js']
            cmds: ['echo >> ~/runs; for f in src/*.ts; do cp $f ${f%ts}js; done']
        """;

    public OwnershipTests() => SnabBinary.RunSliceIfOrdinary();

    [Theory]
    [InlineData("true", "hand\n2")]
    [InlineData("rm -r .snab src/a.js; touch src/hand.js", "hand\n2")]
    [InlineData("echo edit > src/hand.js", "edit\n3")]
    [InlineData("echo edit > src/hand.js; rm -r .snab", "edit\n3")]
    [InlineData("rm src/hand.js", "3")]
    public void A_handwritten_file_among_the_outputs_is_never_written(string change, string left)
    {
        using var project = Project.WithSnabfile(Scripts).With("src/hand.js", "hand\n");
        project
            .Shell($"b() {{ echo $1 > src/a.ts; snab t; }}; b 1; b 2; {change}; b 1; cat src/*.js; wc -l < ~/runs")
            .Is($"1\n{left}");
    }

    [Fact]
    public void An_output_that_was_edited_is_not_removed()
    {
        using var project = Project.WithSnabfile(Scripts).With("src/a.ts", "1\n");
        project
            .Shell("snab t; echo 2 > src/b.ts; snab t; echo edit > src/b.js; rm src/b.ts; snab t; cat src/b.js")
            .Is("edit");
    }

    [Fact]
    public void An_output_that_the_cmds_no_longer_write_comes_back_but_not_over_an_edit()
    {
        using var project = Project
            .WithSnabfile(Scripts.Replace("cache: true", "cache: {outputs: incremental}"))
            .With("src/a.ts", "1\n")
            .With("src/b.ts", "2\n");
        project.Shell("snab t; rm src/b.ts; snab t; rm src/*.js; snab t; cat src/b.js; wc -l < ~/runs").Is("2\n2");
        project.Shell("echo edit > src/b.js; rm src/a.js; snab t; cat src/b.js").Is("edit");
    }

    [Theory]
    [InlineData("cmds: [{task: b}, {task: a}]")]
    [InlineData("deps: [a, b]")]
    public void Another_tasks_output_is_not_rolled_back(string all)
    {
        // Side by side, `b` writes while `a` runs.
        var wait = all.StartsWith("deps", StringComparison.Ordinal)
            ? "until test -e started; do sleep 0.05; done; "
            : "";
        using var project = Project.WithSnabfile(
            $$"""
            tasks:
              all: {{{all}}}
              a:
                cache: true
                sources: [x]
                generates: ['dist/**']
                cmds: ['touch started; until test -s dist/b; do sleep 0.05; done; cp x dist/a']
              b: {sources: [y], generates: [dist/b], cmds: ['{{wait}}cp y dist/b']}
            """
        );
        project
            .Shell(
                "mkdir dist; echo 1 | tee x > y; snab all; echo 2 | tee x > y; snab all; echo 1 > x; snab a; cat dist/*"
            )
            .Is("1\n2");
    }

    [Theory]
    [InlineData("l")]
    [InlineData("l*")]
    public void A_link_that_leads_nowhere_is_an_output(string generates)
    {
        using var project = Project.WithSnabfile(
            $"tasks: {{t: {{cache: true, sources: [in], generates: ['{generates}'], cmds: ['echo >> ~/runs; ln -s nowhere l']}}}}"
        );
        project.With("in", "1").Shell("snab t; snab t; rm l; snab t; readlink l; wc -l < ~/runs").Is("nowhere\n1");
    }
}
