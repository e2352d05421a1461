using System.Text.Json;

namespace Snab.EndToEnd.Results;

public class AuditTests
{
    public AuditTests() => Assert.SkipUnless(OperatingSystem.IsLinux(), "it needs inotify");

    [Fact]
    public void It_names_the_headers_that_the_compiler_used_and_is_clean_once_its_advice_is_taken()
    {
        Programs.Require("cc");
        using var project = Project
            .WithSnabfile(
                "tasks:\n  build:\n    generates: [app]\n    cmds: [cc -Iinclude -o app main.c]\n    sources:\n    - main.c"
            )
            .With("main.c", "#include \"a.h\"\n#include \"deep/b.h\"\nint main() { return 0; }\n")
            .With("include/a.h", "\n")
            .With("include/deep/b.h", "\n")
            .With("include/unused.h", "\n");
        const string Report = """
            build forgets inputs
              read, and no input: include/a.h, include/deep/b.h
              add:
                sources:
                  - 'include/**/*.h'
            """;
        project.Run("audit", "build").Is(Report, exitCode: 1);
        project
            .Shell("snab audit build | tail -1 | cut -c3- >> .snab.yml; snab audit build")
            .Is("build declares all that it read");
    }

    [Fact]
    public void Each_task_answers_for_its_own_files_and_its_calls()
    {
        using var project = Project
            .WithSnabfile(
                """
                tasks:
                  gen: {cmds: [cat schema > made]}
                  dep: {sources: [in], generates: [mid], cmds: [cp in mid]}
                  part: cat extra
                  t:
                    flags: [{name: to}]
                    deps: [gen, dep]
                    cache: true
                    sources: [in, 'typo/*']
                    generates: [out]
                    cmds: ['cat mid vendor/x; pwd > out; mkdir -p new; echo > new/{{ to }}; cat new/*', {task: part}]
                """
            )
            .With(".gitignore", "vendor/");
        var json = project
            .Shell("mkdir vendor; echo 1 | tee in schema extra > vendor/x; snab audit --json t -- --to map")
            .Is(exitCode: 1)
            .Stdout;
        var tasks = JsonDocument
            .Parse(json)
            .RootElement.GetProperty("tasks")
            .EnumerateArray()
            .ToDictionary(task => task.GetProperty("task").GetString()!);
        string Lists(string task, params string[] keys) =>
            string.Join("; ", keys.Select(key => string.Join(' ', tasks[task].GetProperty(key).EnumerateArray())));
        Assert.Equal("schema; made", Lists("gen", "add_sources", "add_generates"));
        Assert.Equal("; ", Lists("dep", "read", "written"));
        Assert.Equal(
            "extra; new/map; vendor; typo/*; out",
            Lists("t", "read", "written", "ignored_folders", "idle_patterns", "hold_project_path")
        );
        project.Run("cache").Prints("Results:  0");
    }

    [Fact]
    public void A_default_command_that_takes_args_keeps_the_word()
    {
        using var project = Project.WithSnabfile(
            "default: say\ntasks: {say: {args: [{name: word}], cmds: ['echo {{ word }}']}}"
        );
        project.Run("audit").Is("audit");
    }

    [Fact]
    public void It_watches_an_included_project_beside_the_root()
    {
        using var project = new Project()
            .With("api/.snab.yml", "schema_version: '1'\nincludes: {core: ../core}\ntasks: {t: {deps: ['core:t']}}")
            .With(
                "core/.snab.yml",
                "schema_version: '1'\ndir: .\ntasks: {t: {sources: [in], generates: [out], cmds: ['cat in forgot > out']}}"
            )
            .With("core/in", "")
            .With("core/forgot", "");
        project.Shell("cd api; snab audit t").Is(exitCode: 1).Prints("read, and no input: forgot");
    }

    [Fact]
    public void Its_advice_takes_in_no_output_and_undoes_no_exclusion()
    {
        using var project = Project
            .WithSnabfile(
                "tasks: {t: {sources: [in], generates: ['*.out', '!x.out'], cmds: ['cat a.txt b.txt | tee log.txt x.out > a.out']}}"
            )
            .With("in", "")
            .With("a.txt", "")
            .With("b.txt", "");
        project.Run("audit", "t").Prints("- 'a.txt'", "- 'b.txt'", "- 'log.txt'").Lacks("*.txt", "x.out");
    }

    [Fact]
    public void It_spells_out_the_files_that_git_ignores()
    {
        using var project = Project
            .WithSnabfile("use_gitignore: true\ntasks: {t: {sources: [in], cmds: [cat a.local b.local]}}")
            .With(".gitignore", "*.local\n")
            .With("in", "")
            .With("a.local", "")
            .With("b.local", "");
        project.Run("audit", "t").Prints("- 'a.local'", "- 'b.local'");
    }
}
