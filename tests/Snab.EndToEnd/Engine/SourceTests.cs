namespace Snab.EndToEnd.Engine;

/// <summary>Which files a task depends on, and what it remembers of them.</summary>
public class SourceTests
{
    public SourceTests() => SnabBinary.RunSliceIfOrdinary();

    [Theory]
    [InlineData("pages/{{ route }}/*", "[id]", "pages/[id]/view")]
    [InlineData("**/{{ route }}/v*", "[id]", "pages/[id]/view")]
    [InlineData("pages/{{ route }}.*", "[gone]", "")]
    [InlineData("pages/{{ route }}/*", "{a,i}", "pages/{a,i}/view")]
    [InlineData("pages/{{ route }}/*", "i*", "pages/i*/view")]
    [InlineData("pages/{{ route }}", "[ab]/*", "pages/a/view")]
    [InlineData("pages/[id]/*", "", "pages/[id]/view")]
    [InlineData("{{ snabfileDir }}/pages/[a]/*", "", "pages/a/view")]
    public void A_value_in_a_glob_is_a_name_before_it_is_a_pattern(string glob, string route, string found)
    {
        using var project = new Project().With(
            "[x]{1,2}/.snab.yml",
            $$$"""
            schema_version: '1'
            tasks: {t: {args: [{name: route}], sources: ['{{{glob}}}'], cmds: ['echo {{ TASK_SOURCES }}']}}
            """
        );
        foreach (var page in "[id]/view i/view a/view {a,i}/view i*/view g.txt".Split(' '))
            project.With("[x]{1,2}/pages/" + page, "");
        project.Shell($"cd *; snab t '{route}'").Is(found);
    }

    [Fact]
    public void A_Taskfile_in_a_folder_with_brackets_finds_its_files()
    {
        using var project = new Project()
            .With("[x]/Taskfile.yml", "version: '3'\ntasks: {t: {sources: ['{{.ROOT_DIR}}/*.c'], cmds: [echo ran]}}")
            .With("[x]/a.c", "1");
        project.Shell("cd *; snab t; snab t; echo 2 > a.c; snab t").Is("ran\nran");
    }

    [Theory]
    [InlineData("**/*", "echo 2 > .conf/.env", true)]
    [InlineData("**/*", "echo 2 > .git/index", false)]
    [InlineData("**/*.{a,env}", "echo 2 > .conf/.env", false)]
    [InlineData("app/**", "echo 2 > lib/util", true)]
    public void A_Taskfile_sees_the_hidden_and_linked_files_that_go_task_sees(string glob, string change, bool reruns)
    {
        using var project = Project
            .WithTaskfile($"tasks: {{t: {{sources: ['{glob}'], cmds: [echo ran]}}}}")
            .With(".conf/.env", "1")
            .With(".git/index", "1")
            .With("app/main.a", "1")
            .With("lib/util", "1");
        project.Environment["TASK_TEMP_DIR"] = "./.tmp";
        project.Shell("ln -s ../lib app/lib; ln -s . app/loop; snab t").Is("ran");
        project.Shell($"{change}; snab t").Is(reruns ? "ran" : "");
    }

    [Fact]
    public void A_name_that_is_not_UTF8_is_a_source_like_any_other()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "other systems have no such names");
        using var project = Project.WithSnabfile(
            "tasks: {t: {sources: ['src/**'], generates: ['out*'], cmds: [{for: sources, cmd: 'cat {{ ITEM }} | tee out$N'}]}}"
        );
        project
            .Shell(
                @"export N=$'\xe9'; mkdir -p src/$N; echo 1 > src/$N/$N; snab t; snab t; echo 2 > src/$N/$N; snab t
                touch out; rm out$N; snab t; rm -r src out*"
            )
            .Is("1\n2\n2");
    }

    [Theory]
    [InlineData("sources: [in], generates: ['out/*.{js,css}']", "rm out/b.js", true)]
    [InlineData("sources: [in], generates: ['out/*.{js,map}']", "touch out/c.js", false)]
    [InlineData("sources: [in], generates: [out]", "rm out/.hidden", true)]
    [InlineData("sources: [in], generates: ['out/*'], use_gitignore: true", "rm out/b.js", true)]
    [InlineData("sources: [in], generates: ['out/{a,b}.js', {exclude: out/b.js}]", "rm out/b.js", false)]
    [InlineData("status: ['true'], generates: ['out/*']", "rm out/b.js", true)]
    [InlineData("status: ['true'], generates: ['out/*']", "true", false)]
    [InlineData("sources: [in], generates: ['out/*']", "cp -a . ../moved; cd ../moved; rm out/b.js", true)]
    [InlineData("sources: [in], generates: ['out/*']", "truncate -s -1 .snab/t-*", true)]
    public void A_generated_file_that_has_gone_means_run(string keys, string change, bool reruns)
    {
        using var project = Project
            .WithSnabfile(
                $"tasks: {{t: {{{keys}, cmds: ['mkdir -p out; touch out/{{a.js,b.js,a.css,.hidden}}; echo ran']}}}}"
            )
            .With("in", "1")
            .With(".gitignore", "out");
        project.Shell($"snab t; {change}; snab t").Is(reruns ? "ran\nran" : "ran");
    }

    [Theory]
    [InlineData("checksum")]
    [InlineData("timestamp")]
    public void A_source_that_changed_during_the_run_was_not_seen_even_if_it_is_put_back(string method)
    {
        using var project = Project
            .WithSnabfile(
                $"tasks: {{t: {{method: {method}, sources: [in], generates: [out], cmds: ['test -z \"$SAVE\" || echo $SAVE > in; cat in | tee out']}}}}"
            )
            .With("in", "old\n");
        project.Shell("cp -p in kept; SAVE=new snab t; cp -p kept in; snab t; snab t").Is("new\nold");
    }

    [Fact]
    public void By_timestamp_a_tasks_own_output_among_its_sources_is_no_change()
    {
        using var project = Project
            .WithTaskfile("tasks: {t: {method: timestamp, sources: ['*'], generates: [out], cmds: [cat in | tee out]}}")
            .With("in", "one\n");
        project.Shell("snab t; snab t; echo second > in; snab t; snab t").Is("one\nsecond");
    }

    [Fact]
    public void A_Snabfile_can_name_the_hidden_and_linked_files_that_it_passes_over()
    {
        using var project = Project
            .WithSnabfile(
                "tasks: {t: {args: [{name: glob}], sources: ['{{ glob | raw }}'], cmds: ['echo {{ TASK_SOURCES }}']}}"
            )
            .With("src/a/.env", "")
            .With("src/.d/x", "")
            .With("src/main", "")
            .With("lib/util", "");
        project
            .Shell(
                "ln -s ../lib src/lib; set -f; for glob in src/** src/**/.* src/**/.*/** src/**/*/**; do snab t $glob; done"
            )
            .Is("src/main\nsrc/a/.env\nsrc/.d/x\nsrc/lib/util");
    }

    [Fact]
    public void The_first_format_of_state_counts_and_then_learns_the_outputs()
    {
        using var project = Project
            .WithSnabfile("tasks: {b: {method: timestamp, sources: [in], generates: ['out*'], cmds: [echo built]}}")
            .With(".snab/b-c9debf73ece4", "snab-state 1 fa304b15a9444c173568794e3341cdb6 1797636958326755700\n");
        project
            .Shell("touch -t 202001010000 in out1 out2; snab --status b && snab --dry b; cut -c-12 .snab/b-*")
            .Is("snab-state 1");
        project.Shell("snab b; snab b").Is("");
        project.Shell("rm out2; snab b").Is("built");
    }

    [Fact]
    public void Braces_past_the_limit_are_an_error_at_their_line()
    {
        using var project = Project.WithSnabfile("tasks:\n  t: {sources: ['f{1..20000}'], cmds: [echo ran]}");
        project.Run("t").Fails(78, ".snab.yml:4", "limit of 10,000", "wildcard");
    }

    [Fact]
    public void A_source_that_is_spelled_out_counts_although_git_ignores_it()
    {
        using var project = Project
            .WithSnabfile("use_gitignore: true\ntasks: {t: {sources: [in, .env], cmds: [cat .env]}}")
            .With(".gitignore", ".env\n")
            .With("in", "")
            .With(".env", "dev\n");
        project.Shell("git init -q; snab t; echo prod > .env; snab t").Is("dev\nprod");
    }

    [Fact]
    public void Among_thousands_of_sources_the_first_and_the_last_count()
    {
        using var project = Project.WithSnabfile("tasks: {t: {sources: [src], cmds: [echo ran]}}");
        project
            .Shell(
                "mkdir src; (cd src; touch $(seq 1000 5999)); snab t; snab t; echo > src/1000; snab t; echo > src/5999; snab t; mv src/5999 src/6000; snab t"
            )
            .Is("ran\nran\nran\nran");
    }
}
