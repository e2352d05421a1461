using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using Snab.Core.Diagnostics;
using Snab.Core.Model;
using Snab.Core.Processes;
using Snab.Core.Shells;
using Snab.Core.Templates;

namespace Snab.Tests.Shells.Oracle;

/// <summary>A script in which <c>①</c> and <c>②</c> stand for the two values.</summary>
internal sealed record Trial(string Script, string First, string Second = "")
{
    public override string ToString() => $"{Script}\n    ① = {First}\n    ② = {Second}";
}

internal sealed record TrialResult(string? Refusal, string Output, bool RanMarker);

/// <summary>
/// Puts values into a script and starts it just as a run does, in an empty folder. On its PATH are <c>argv</c>, and
/// <c>mark</c>, which no value may get to run.
/// </summary>
internal sealed partial class RealShell : IDisposable
{
    // A script that is cut short fails the test, since it might still have run a value. So this is long even under load.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private readonly TempFolder _temp = new();
    private readonly string _shell;

    public RealShell(string shell)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "the helper programs are shell scripts");
        Programs.Require(_shell = shell);
        _temp.Write("bin/mark", "#!/bin/sh\n: > \"$MARK_FILE\"\n");
        _temp.Write("bin/argv", "#!/bin/sh\nfor a in \"$@\"; do printf '<%s>' \"$a\"; done\n");
    }

    /// <summary>How many trials to make: the quick number, times <c>SNAB_ORACLE_SCALE</c>.</summary>
    public static int Scaled(int quick) =>
        quick * (int.TryParse(Environment.GetEnvironmentVariable("SNAB_ORACLE_SCALE"), out var scale) ? scale : 1);

    public static ShellCommand Compose(string shell, Trial trial)
    {
        var pieces = Slots()
            .Split(trial.Script)
            .Select(part =>
                part switch
                {
                    "①" => new TextPiece([trial.First], default),
                    "②" => new TextPiece([trial.Second], default),
                    _ => (Piece)new CodePiece(part),
                }
            );
        var variables = new Dictionary<string, string> { ["SNAB_ARG_A"] = trial.First, ["SNAB_ARG_B"] = trial.Second };
        var inputs = new CallerInputs(new TextPiece([trial.First, trial.Second], default), variables);
        var settings = ShellSettings.Default with { Program = shell, Shopt = ["extglob", "expand_aliases"] };
        return ShellCommand.Compose(new Rendered([.. pieces]), null, settings, inputs, appendsArguments: false);
    }

    /// <summary>The words that a script without values prints.</summary>
    public string[] Ask(string script) =>
        Run(new Trial(script, "")).Output.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Runs every trial, and fails with those that <paramref name="fault"/> has something to say about.</summary>
    public List<TrialResult> Check<T>(
        IReadOnlyList<T> cases,
        Func<T, Trial> trialOf,
        Func<T, TrialResult, string?> fault
    )
    {
        var results = cases.AsParallel().AsOrdered().Select((one, _) => Run(trialOf(one))).ToList();
        var faults = cases
            .Zip(results, (one, result) => fault(one, result) is { } text ? $"{text}: {trialOf(one)}" : null)
            .OfType<string>()
            .ToList();
        var refused = results.Count(result => result.Refusal is not null);
        TestContext.Current.TestOutputHelper?.WriteLine($"{_shell}: {results.Count} trials, {refused} refused");
        Assert.True(faults.Count == 0, $"{faults.Count} faults in {_shell}:\n{string.Join('\n', faults.Take(40))}");
        return results;
    }

    public TrialResult Run(Trial trial)
    {
        ShellCommand command;
        try
        {
            command = Compose(_shell, trial);
        }
        catch (SnabException e)
        {
            return new TrialResult(e.Message, "", RanMarker: false);
        }
        return Run(command);
    }

    /// <summary>Runs the code as it is, with the values only in the environment.</summary>
    public TrialResult RunUnchecked(string code, string value)
    {
        var command = Compose(_shell, new Trial(":", ""));
        var variables = new Dictionary<string, string> { ["V"] = value };
        return Run(command with { Script = command.Script with { Code = code, Variables = variables } });
    }

    /// <summary>What the code prints when no part of snab reads it or starts the shell.</summary>
    public string RunWithoutSnab(string code)
    {
        var folder = NewFolder();
        var start = new ProcessStartInfo(_shell, ["-ec", code])
        {
            WorkingDirectory = Path.Join(folder, "work"),
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in EnvironmentIn(folder))
            start.Environment[name] = value;
        using var process = Process.Start(start)!;
        process.StandardInput.Close();
        process.BeginErrorReadLine();
        var output = process.StandardOutput.ReadToEndAsync();
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"timed out in {_shell}: {code}");
        }
        return output.Result;
    }

    public void Dispose() => _temp.Dispose();

    [GeneratedRegex("([①②])")]
    private static partial Regex Slots();

    private string NewFolder()
    {
        var folder = _temp.PathOf(Guid.NewGuid().ToString("N"));
        File.WriteAllText(Path.Join(Directory.CreateDirectory(Path.Join(folder, "work")).FullName, "file"), "");
        return folder;
    }

    private Dictionary<string, string?> EnvironmentIn(string folder) =>
        new()
        {
            ["PATH"] = $"{_temp.PathOf("bin")}:{Environment.GetEnvironmentVariable("PATH")}",
            ["HOME"] = folder,
            ["LANG"] = "C.UTF-8",
            ["FCEDIT"] = "true",
            ["MARK_FILE"] = Path.Join(folder, "marked"),
        };

    private TrialResult Run(ShellCommand command)
    {
        var folder = NewFolder();
        var environment = EnvironmentIn(folder);
        foreach (var (name, value) in command.Inputs.Variables)
            environment[name] = value;
        using var patience = new CancellationTokenSource(Patience);
        var output = new List<byte>();
        var context = new ProcessContext(Path.Join(folder, "work"), environment)
        {
            Stdout = bytes => output.AddRange(bytes),
            Stderr = ProcessContext.Discard,
            HasNoInput = true,
            Cancellation = patience.Token,
        };
        try
        {
            new ShellLauncher(command, context).Run("trial");
        }
        catch (OperationCanceledException)
        {
            var values = string.Join("\n    ", command.Inputs.Arguments.Words);
            Assert.Fail($"timed out in {_shell}: {command.Script.Code}\n    {values}");
        }
        var ranMarker = File.Exists(Path.Join(folder, "marked"));
        return new TrialResult(null, Encoding.UTF8.GetString([.. output]), ranMarker);
    }
}
