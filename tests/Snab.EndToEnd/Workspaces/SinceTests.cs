namespace Snab.EndToEnd.Workspaces;

public class SinceTests
{
    private const string Tested = "snab --each test --since main | grep tested | cut -d' ' -f1 | sort | xargs";

    [Theory]
    [InlineData("true", "")]
    [InlineData("echo x > README", "")]
    [InlineData("echo x > packages/core/README", "")]
    [InlineData("echo x > packages/notes/any", "notes")]
    [InlineData("echo x > packages/core/spec", "core")]
    [InlineData("echo x > packages/core/src/a", "core web")]
    [InlineData("echo x > packages/core/src/new", "core web")]
    [InlineData("rm packages/core/src/b", "core web")]
    [InlineData("git mv packages/core/src/b packages/notes/b", "core notes web")]
    [InlineData("echo x > packages/web/spec; git add -A; : > packages/web/spec", "web")]
    [InlineData($"git checkout -qb side; echo x > packages/web/src/a; {Workspace.Commit}", "web")]
    [InlineData($"git branch side; echo x > packages/web/src/a; {Workspace.Commit}; git checkout -q side", "")]
    [InlineData("echo '#' >> packages/web/.snab.yml", "web")]
    [InlineData("echo '#' >> .snab.yml", "core notes web")]
    [InlineData(
        $"echo 1 > shared; ln -s ../../../shared packages/web/src/link; {Workspace.Commit}; echo 2 > shared",
        "web"
    )]
    public void Only_what_a_change_reaches_runs(string change, string members)
    {
        SnabBinary.RunSliceIfOrdinary();
        using var project = Workspace.With();
        project.Shell($"set -e; {Workspace.Init}; {change}; {Tested}").Is(members);
    }

    [Fact]
    public void A_list_of_tasks_is_thinned_out_but_a_task_with_cmds_gets_all_its_dependencies()
    {
        using var project = Workspace.With(
            "tasks: {all: {deps: [{each: test}]}, ship: {deps: [all], cmds: [echo shipped]}, both: {deps: [all, ship]}}"
        );
        project.Shell($"{Workspace.Init}; echo x > packages/web/spec").Is();
        project.Shell("snab all --since main").Is("core built\nweb built\nweb tested");
        project.Shell("snab both --since main | sort").Is("core tested\nnotes tested\nshipped");
    }

    [Fact]
    public void It_works_without_a_workspace_and_below_the_root_of_the_repository()
    {
        using var project = new Project()
            .With(
                "app/.snab.yml",
                "schema_version: '1'\ndir: .\ntasks: {a: {sources: ['../é b'], cmds: [echo a]}, b: echo b}"
            )
            .With("é b", "");
        project.Shell($"{Workspace.Init}; echo x > 'é b'; cd app; snab a b --since main").Is("a");
    }

    [Fact]
    public void Why_gives_the_file_and_the_chain()
    {
        using var project = Workspace.With();
        project
            .Shell($"{Workspace.Init}; echo x > packages/core/src/a; snab --why --each test --since main")
            .Is()
            .Prints(
                "changed since main: packages/core/src/a, through web:build -> core:build",
                "no change since main reaches it"
            );
    }

    [Theory]
    [InlineData("true", "main", "run it in a git repository")]
    [InlineData(Workspace.Init, "nope", "'nope' is no commit")]
    [InlineData(Workspace.Init, "--output=x", "is no commit")]
    [InlineData(
        $"{Workspace.Init}; echo > x; {Workspace.Commit}; git clone -q --depth 1 file://$PWD ~/c; cd ~/c",
        "origin/main",
        "--unshallow"
    )]
    public void What_git_cannot_tell_is_an_error(string setup, string reference, string says)
    {
        using var project = Workspace.With();
        project.Shell($"{setup}; snab --each test --since={reference}").Fails(1, says);
    }

    /// <summary>The oracle is a clean build of every task, before and after the changes.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Every_task_whose_clean_result_differs_is_reached(int seed)
    {
        SnabBinary.RunSliceIfOrdinary();
        const int Members = 6;
        var random = new Random(seed);
        using var project = Project
            .WithSnabfile("workspace: ['packages/*']\nenv: {MODE: m0}")
            .With(".gitignore", "out\n");
        for (var i = 0; i < Members; i++)
        {
            var below = Enumerable.Range(0, i).Where(_ => random.Next(3) == 0).ToList();
            var sources = random.GetItems(
                ["sources: [src],", "sources: ['src/**'],", "sources: ['src/*.c', '.snab.yml'],", ""],
                1
            )[0];
            var deps = string.Join(", ", below.Select(other => $"':p{other}:build'"));
            var reads = string.Concat(below.Select(other => $" ../p{other}/out"));
            project.WithMember(
                $"p{i}",
                $"build: {{deps: [{deps}], {sources} cmds: ['{{ echo $MODE v0; grep -r . src | sort; cat /dev/null{reads}; }} > out']}}"
            );
            project.With($"packages/p{i}/src/keep.c", "0").With($"packages/p{i}/src/a.c", $"{i}");
        }
        const string Results = "snab --each build --force --silent && md5sum packages/*/out";
        var before = project.Shell($"{Workspace.Init}; {Results}").Is().Stdout.Split('\n');
        var spared = 0;
        for (var round = 0; round < 4; round++)
        {
            var (one, other) = ($"packages/p{random.Next(Members)}", $"packages/p{random.Next(Members)}");
            string[] changes =
            [
                $"echo x >> {one}/src/a.c",
                $"echo x > {one}/src/new.c",
                $"rm {one}/src/a.c",
                $"git mv {one}/src/a.c {other}/src/moved.c",
                $"sed s/v0/v1/ {one}/.snab.yml > t; mv t {one}/.snab.yml",
                "sed s/m0/m1/ .snab.yml > t; mv t .snab.yml",
            ];
            project
                .Shell(
                    $"git reset -q --hard; git clean -qfd; {changes[random.Next(changes.Length - (round == 0 ? 0 : 1))]}"
                )
                .Is();
            var why = project.Run("--why", "--each", "build", "--since", "main").Is().Stdout;
            var differing = project
                .Shell(Results)
                .Is()
                .Stdout.Split('\n')
                .Except(before)
                .Select(line => line.Split('/')[1])
                .ToList();
            Assert.NotEmpty(differing);
            Assert.All(differing, member => Assert.Matches($"{member}:build .*\n  changed since main", why));
            spared += why.Split("no change since").Length - 1;
        }
        Assert.NotEqual(0, spared);
    }

    [Theory]
    [InlineData(
        "t: {vars: {V: {sh: cat VERSION}}, sources: [in], cmds: ['echo ran; : {{ V }}']}",
        "echo 2 > packages/a/VERSION"
    )]
    [InlineData(
        "t: {vars: {F: ./VERSION, V: {sh: 'cat {{ F }}'}}, sources: [in], cmds: ['echo ran; : {{ V }}']}",
        "echo 2 > packages/a/VERSION"
    )]
    [InlineData("t: {sources: ['lib/*.h'], cmds: [echo ran]}", "rm common/x.h")]
    [InlineData("t: {dir: ../../common, cmds: [echo ran]}", "echo 2 > common/x.h")]
    [InlineData(
        "t: {setup: [{task: ':core:build'}], default: u, tasks: {u: {sources: [in], cmds: [echo ran]}}}",
        "echo 2 > packages/core/src/a"
    )]
    public void A_change_also_reaches_a_task_by_less_usual_ways(string task, string change)
    {
        SnabBinary.RunSliceIfOrdinary();
        using var project = Workspace
            .With()
            .WithMember("a", task)
            .With("packages/a/VERSION", "1")
            .With("packages/a/in", "")
            .With("common/x.h", "");
        project.Shell($"ln -s ../../common packages/a/lib; {Workspace.Init}; snab a t --since main").Is("");
        project.Shell($"{change}; snab a t --since main | tail -1").Is("ran");
    }

    [Theory]
    [InlineData(".env")]
    [InlineData("config/VERSION")]
    public void What_the_roots_values_come_from_reaches_every_kind_of_member(string file)
    {
        using var project = Workspace
            .With("dotenv: [.env]\nvars: {V: {sh: cat config/VERSION}}")
            .With(".env", "")
            .With("config/VERSION", "1")
            .With("packages/go/Taskfile.yml", "version: '3'\ntasks: {test: echo go tested}");
        project.Shell($"{Workspace.Init}; {Tested}; echo A=2 > {file}; {Tested}").Is("\ncore go notes web");
    }

    [Theory]
    [InlineData("packages/a/index.js", "a:t b:t c:t")]
    [InlineData("packages/c/index.js", "c:t")]
    [InlineData("package-lock.json", "a:t b:t c:t")]
    [InlineData("packages/core/package-lock.json", "")]
    public void A_packages_script_is_reached_by_the_packages_that_it_uses(string file, string tasks)
    {
        static string Package(string name, string uses) =>
            $$"""{"name": "@team/{{name}}", "scripts": {"t": "true"}, "devDependencies": {"{{uses}}": "*"} }""";
        using var project = Workspace
            .With()
            .With("packages/a/package.json", Package("a", "typescript"))
            .With("packages/b/package.json", Package("b", "@team/a"))
            .With("packages/c/package.json", Package("c", "@team/b"));
        project
            .Shell(
                $"{Workspace.Init}; echo > {file}; snab --each t --since main --why | grep 'would run' | cut -d' ' -f1 | xargs"
            )
            .Is(tasks);
    }

    [Theory]
    [InlineData("file:../a")]
    [InlineData("link:../a/")]
    [InlineData("file:../../vendor")]
    [InlineData("workspace:../a")]
    [InlineData("workspace:@team/a@*")]
    public void A_package_is_followed_under_another_name(string version)
    {
        using var project = Workspace
            .With()
            .With("packages/a/package.json", """{"name": "@team/a"}""")
            .With("vendor/package.json", """{"dependencies": {"inner": "file:../packages/a"}}""")
            .With(
                "packages/b/package.json",
                $$$"""{"scripts": {"t": "true"}, "dependencies": {"alias": "{{{version}}}"}}"""
            );
        project
            .Shell($"{Workspace.Init}; echo > packages/a/index.js; snab --each t --since main --why")
            .Is()
            .Prints("b:t would run");
    }

    [Fact]
    public void What_a_members_setup_calls_reaches_its_tasks()
    {
        using var project = Workspace
            .With()
            .WithMember("a", "test: echo a tested, own: 'true'", "setup: [{task: own}, {task: ':core:build'}],");
        project.Shell($"{Workspace.Init}; {Tested}; echo 2 > packages/core/src/a; {Tested}").Is("\na core web");
    }

    [Theory]
    [InlineData("packages/core/src/a", "core built\ntested")]
    [InlineData("README", "")]
    public void What_the_roots_setup_builds_reaches_every_task(string file, string prints)
    {
        using var project = Workspace
            .With(
                "setup: [{task: prepare}]\ntasks: {prepare: ['true', {task: 'core:build'}], all: {deps: [{each: try}]}}"
            )
            .WithMember("a", "try: echo tested");
        project.Shell($"{Workspace.Init}; echo > {file}; snab all --since main").Is(prints);
    }
}
