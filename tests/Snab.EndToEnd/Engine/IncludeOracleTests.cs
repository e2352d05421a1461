using System.Text;

namespace Snab.EndToEnd.Engine;

/// <summary>By any route and after any history, a run in a project of several packages leaves what a clean run leaves.</summary>
public class IncludeOracleTests
{
    // Two tasks write one output, and a deferred cmd finishes it.
    private const string Core = """
        schema_version: '1'
        dir: .
        tasks:
          release: {CACHE, sources: ['src/*'], generates: [lib], cmds: [{defer: echo end >> lib}, 'echo core >> ~/ran; cat src/* > lib']}
          debug: {CACHE, sources: ['src/*'], generates: [lib], cmds: ['echo debug | cat - src/* > lib']}
        """;

    // Its sources do not name what it reads from its dependency.
    private const string User = """
        schema_version: '1'
        dir: .
        includes: {core: ../core}
        tasks:
          build:
            CACHE
            deps: ['core:release']
            sources: [main]
            generates: [out]
            cmds: ['echo user >> ~/ran; mkdir -p out; cat main ../core/lib > out/app', test -z "$FAIL"]
        """;

    private static readonly int Steps = SnabBinary.IsOrdinary ? 3 : 25;

    public static IEnumerable<TheoryDataRow<bool, int>> Histories =>
        RandomChoices
            .Seeds(1)
            .SelectMany(_ => (bool[])[false, true], (seed, cache) => new TheoryDataRow<bool, int>(cache, seed.Data));

    [Theory]
    [MemberData(nameof(Histories))]
    public void A_run_leaves_what_a_clean_run_leaves(bool cache, int seed)
    {
        string Filled(string file) => file.Replace("CACHE", cache ? "cache: true" : "cache: false");
        using var project = Project
            .WithSnabfile(
                "includes: {api: api, web: web, core: core}\ntasks: {all: {deps: ['api:build', 'web:build']}}"
            )
            .With("core/.snab.yml", Filled(Core))
            .With("api/.snab.yml", Filled(User))
            .With("web/.snab.yml", Filled(User));
        project.Shell("mkdir core/src; echo 0 | tee core/src/a api/main web/main").Is();
        var (random, history) = (new Random(seed), new StringBuilder());
        for (var step = 0; step < Steps; step++)
        {
            var changes = string.Join("; ", Enumerable.Range(0, 3).Select(_ => $"({Change(random)})"));
            var (goal, again) = (Route(random), Route(random));
            history.AppendLine($"{changes}; {goal}; {again}");
            var outcome = project.Shell(
                $"""
                ({changes}) > /dev/null 2>&1
                set -e
                ({goal}); : > ~/ran; ({again}); cat ~/ran
                rm -rf ../clean; cp -a . ../clean; cd ../clean; rm -rf .snab */.snab */out core/lib
                snab --no-cache all
                diff -r -x .snab . ../work
                """
            );
            Assert.True(outcome is { ExitCode: 0, Stdout: "" }, $"{history}\n{outcome}");
        }
    }

    private static string Route(Random random) =>
        random.Pick(["snab all", "snab web:build api:build", "cd api; snab build; cd ../web; snab build"]);

    private static string Change(Random random)
    {
        var user = random.Pick(["api", "web"]);
        return random.Pick([
            $"echo {random.Next(3)} > core/src/{random.Pick(["a", "b"])}",
            $"echo {random.Next(3)} > {user}/main",
            $"echo edit > {random.Pick(["core/lib", $"{user}/out/app"])}",
            $"rm -r {random.Pick(["core/lib", "core/src/b", $"{user}/out", ".snab", "core/.snab"])}",
            $"snab {random.Pick(["core debug", "core release", $"{user} build", $"{user} core debug", $"--no-deps {user} build"])}",
            $"cd core; snab {random.Pick(["debug", "release"])}",
            $"cd {user}; {random.Pick(["", "FAIL=1"])} snab build",
        ]);
    }
}
