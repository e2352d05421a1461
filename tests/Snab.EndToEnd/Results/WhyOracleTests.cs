using System.Text;
using System.Text.Json;

namespace Snab.EndToEnd.Results;

/// <summary>On random files, what <c>--why</c> says is what the run that follows does.</summary>
public class WhyOracleTests
{
    private const int Tasks = 7;

    private static readonly int Steps = SnabBinary.IsOrdinary ? 3 : 8;

    public static TheoryData<int> Seeds => RandomChoices.Seeds(SnabBinary.IsOrdinary ? 2 : 20);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Each_verdict_comes_true(int seed)
    {
        var random = new Random(seed);
        var file = RandomFile(random);
        using var project = Project.WithSnabfile(file).With("on", "").With("allowed", "");
        project.Shell($"for n in $(seq 0 {Tasks}); do echo 0 > in$n; done").Is();
        var history = new StringBuilder(file);
        for (var step = 0; step < Steps; step++)
        {
            var flag = random.Pick(["", "", "", "", "--no-deps", "--force"]);
            var (change, goal) = (step == 0 ? "true" : Change(random), $"{flag} t{random.Pick([0, 0, 0, 1, 2])}");
            history.AppendLine($"{change}; snab {goal}");
            var outcome = project.Shell(
                $"({change}) > /dev/null 2>&1; : > ~/ran; snab --why --json {goal}; snab {goal}"
            );
            var ran = File.ReadAllLines(Path.Join(project.Home, "ran"));
            var said = JsonDocument
                .Parse(outcome.Stdout)
                .RootElement.GetProperty("tasks")
                .EnumerateArray()
                .ToLookup(
                    task => task.GetProperty("task").GetString()!,
                    task => task.GetProperty("verdict").GetString()!
                );
            // A failure that `--why` could not foresee may stop any task.
            var isOpen = outcome.ExitCode != 0 && said.Any(verdicts => verdicts.Contains("may_run"));
            for (var number = 0; number < Tasks && !isOpen; number++)
            {
                var (name, story) = ($"t{number}", $"t{number}\n{history}\n{outcome}\nran: {string.Join(' ', ran)}");
                var (certain, possible) = (
                    said[name].Count(one => one == "run"),
                    said[name].Count(one => one == "may_run")
                );
                var (runs, isRestored) = (
                    ran.Count(one => one == name),
                    outcome.Stderr.Contains($"\"{name}\" is restored")
                );
                Assert.True(runs >= certain && runs <= certain + possible, story);
                Assert.True(possible > 0 || isRestored == said[name].Contains("restore"), story);
            }
            Assert.True(
                isOpen || said.Any(verdicts => verdicts.Contains("fail")) == (outcome.ExitCode != 0),
                $"{history}\n{outcome}"
            );
        }
    }

    // A task leads only to later ones, so there is no cycle.
    private static string RandomFile(Random random)
    {
        var file = new StringBuilder(
            random.Pick(["", "", $"setup: [{{task: t{Tasks - 1}}}]\n", $"teardown: [{{task: t{Tasks - 1}}}]\n"])
                + "tasks:\n"
        );
        for (var number = 0; number < Tasks; number++)
        {
            List<int> Later(int odds) =>
                [.. Enumerable.Range(number + 1, Tasks - number - 1).Where(_ => random.Next(odds) == 0)];
            var (deps, calls) = (Later(3), Later(7));
            var read = string.Concat(deps.Where(_ => random.Next(2) == 0).Select(dep => $" out{dep}"));
            var files = $"sources: [in{number}{read.Replace(" ", ", ")}], generates: [out{number}]";
            string[] keys =
            [
                random.Pick([
                    $"generates: [out{number}]",
                    files,
                    files,
                    $"cache: true, {files}",
                    $"cache: true, {files}",
                ]),
                random.Pick([
                    "hide: false",
                    "hide: false",
                    "hide: false",
                    "hide: false",
                    "run: once",
                    "if: test -e on",
                ]),
                random.Next(15) > 0
                    ? "internal: false"
                    : random.Pick(["preconditions: [test -e allowed]", "requires: {tools: [./allowed.sh]}"]),
                $"deps: [{string.Join(", ", deps.Select(dep => $"t{dep}"))}]",
                $"cmds: ['echo t{number} >> ~/ran; cat in{number}{read} > out{number} 2> /dev/null || true'{string.Concat(calls.Select(call => $", {{task: t{call}}}"))}]",
            ];
            file.AppendLine($"  t{number}: {{{string.Join(", ", keys)}}}");
        }
        return file.ToString();
    }

    private static string Change(Random random)
    {
        var number = random.Next(Tasks);
        return random.Pick([
            "true",
            $"echo {random.Next(2)} > in{number}",
            $"echo {random.Next(2)} > in{number}; snab t{number}",
            $"rm out{number}",
            $"echo edit > out{number}",
            "rm -r .snab out*",
            random.Pick(["rm on", "touch on", "rm allowed", "touch allowed"]),
            "touch allowed.sh; chmod +x allowed.sh",
        ]);
    }
}
