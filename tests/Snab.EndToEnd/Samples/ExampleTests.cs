namespace Snab.EndToEnd.Samples;

public class ExampleTests
{
    public static TheoryData<string> Names =>
        [.. Directory.GetDirectories(Repository.PathOf("examples")).Select(folder => Path.GetFileName(folder))];

    [Theory]
    [MemberData(nameof(Names))]
    public void It_is_valid_and_its_docs_are_current(string name)
    {
        SnabBinary.RunSliceIfOrdinary();
        using var project = Example(name);
        project.Run("validate").Is().Lacks("warning");
        project.Run("docs", "generate", "--single-file", "--check").Is();
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void It_passes_shellcheck(string name)
    {
        Programs.Require("shellcheck");
        using var project = Example(name);
        project.Run("validate", "--strict", "--shellcheck").Is();
    }

    [Fact]
    public void Ops_passes_its_own_bats_tests()
    {
        Programs.Require("bats");
        using var project = Example("ops");
        project.Shell("bats test").Is().Prints("1..4", "ok 4");
    }

    [Fact]
    public void Boa_runs_under_its_own_name_from_any_folder()
    {
        using var project = Example("boa");
        project
            .Shell(
                "snab install --bin-dir ~/bin; PATH=~/bin:$PATH; cd /; boa foo; boa foo -n Ann --loud; boa words 'a b' -- -c; boa cat kit; boa cat home"
            )
            .Is($"Hello, Max\nHello, Ann!\na b\n-c\n/\n{project.Root}");
    }

    [Fact]
    public void Ops_checks_values_completes_services_and_guards_prod()
    {
        using var project = Example("ops");
        project
            .Run("svc", "deploy", "cart", "v1.4.2", "-r3")
            .Is("deploying cart v1.4.2 to dev: 3 replicas, waiting up to 5m");
        project.Run("service", "deploy", "cart", "latest").Fails(2, "<release>");
        project.Run("service", "deploy", "nope", "v1.0.0").Fails(2, "cart, checkout, search");
        project.Run("service", "deploy", "cart", "v1.0.0", "-s", "prod").Fails(1, "--yes");
        project.Run("service").Is("cart\ncheckout\nsearch");
        project
            .Run("service", "logs", "cart", "a b", "*", "--level", "warn,error")
            .Is("searching the dev log of cart for warn error\n  for: a b\n  for: *");
        project.Run("tail", "cart").Is().Says("service logs");
        project.Run("db", "backup", "--all").Fails(1, "OPS_DB_HOST");
        project.Shell("OPS_DB_HOST=db1 snab db restore services.txt -s prod").Fails(1, "--yes");
        project.Shell("OPS_DB_HOST=db1 snab db restore services.txt").Is("restoring services.txt into dev on db1");
        project.Run("__complete", "fish", "service", "deploy", "c").Is("cart\ncheckout");
    }

    [Fact]
    public void Site_builds_only_what_changed()
    {
        using var project = Example("site");
        project.Run().Is().Says("pages/index.html", "site.css");
        Assert.Contains("<title>My site</title>", project.Read("out/about.html"), StringComparison.Ordinal);
        project.Run().Is("", "");
        project.With("styles/more.css", "p {}").Run().Is("", "site.css … [ ok ]");
        project
            .Shell("snab clean; snab; ls out")
            .Is("about.html\nindex.html\nsite.css")
            .Says("restored")
            .Lacks("[ ok ]");
    }

    [Fact]
    public void The_monorepo_tests_what_a_change_reaches_and_restores_the_rest()
    {
        using var project = Example("monorepo");
        project.Shell($"{Workspaces.Workspace.Init}; snab check && git clone -q . ~/clone").Is();
        project
            .Shell("cd ~/clone; echo '// x' >> packages/report/src/report.test.mjs; snab check --since origin/main")
            .Is()
            .Says("2 ran, 2 restored, 0 up to date, 1 skipped");
        project
            .Shell("echo 13 >> packages/primes/expected.txt; snab --each test")
            .Is(exitCode: 1)
            .Says("failed: primes:test");
    }

    [Fact]
    public void The_counter_is_tested_against_its_servers_which_start_only_when_needed()
    {
        Programs.Require("redis-server");
        using var project = Example("services");
        project.Environment["PORT"] = $"{Services.Servers.FreePort()}";
        project.Run("test").Is().Prints("[api] counting on", "each visit counts");
        project.Run("test").Is("");
    }

    [Fact]
    public void The_taskfile_mixes_plain_tasks_and_typed_ones()
    {
        using var project = Example("taskfile");
        project.Run("-s", "test", "APP=x").Is("testing x");
        project
            .Run("-s", "release", "1.2.0", "--draft", "--notes", "it's $HOME")
            .Is("testing shop\ndrafted shop 1.2.0: it's $HOME");
    }

    [Fact]
    public void The_repositorys_own_file_fronts_the_build_script()
    {
        using var project = new Project();
        project.Run("--snabfile", Repository.Root, "--dry", "lint").Is().Says("dotnet pwsh build.ps1 lint");
    }

    internal static Project Example(string name)
    {
        var (project, folder) = (new Project(), Repository.PathOf($"examples/{name}"));
        foreach (var file in Directory.GetFiles(folder, "*", SearchOption.AllDirectories))
        {
            if (Path.GetRelativePath(folder, file) is var path && path.Split('/')[0] is not ("out" or ".snab"))
                project.With(path, File.ReadAllText(file));
        }
        return project;
    }
}
