using Snab.Core.Templates.Go;

namespace Snab.Cli.CommandTree;

/// <param name="Word">The whole word, unquoted. A folder ends in a slash.</param>
internal sealed record Candidate(string Word, string Description = "");

/// <summary>Runs a command outside a run: that of <c>complete</c> or <c>choices</c> for Tab and pickers, or of <c>version</c>.</summary>
/// <param name="Owner">The task in use; null for a flag of the file before any command.</param>
/// <param name="Given">The values so far, which the command sees.</param>
internal sealed record ScriptedValues(Bundle Bundle, TaskMatch? Owner, Func<Parameter, IReadOnlyList<string>?> Given)
{
    /// <summary>A candidate for each line that it prints; none when it fails or takes too long.</summary>
    public List<Candidate> Of(Parameter parameter, TimeSpan patience)
    {
        using var limit = new CancellationTokenSource(patience);
        try
        {
            var lines = OutputOf(parameter.Name, parameter.CandidateScript!, new Stopping(limit.Token))
                .Split(['\n', '\r'], StringSplitOptions.RemoveEmptyEntries);
            return
            [
                .. lines
                    .Select(text => text.Split('\t', 2))
                    .Select(parts => new Candidate(parts[0], parts.ElementAtOrDefault(1) ?? "")),
            ];
        }
        catch (Exception e) when (e is SnabException or OperationCanceledException)
        {
            return [];
        }
    }

    /// <summary>The program's version. One that comes from a command is asked for in the file's folder.</summary>
    public static string? VersionOf(Bundle? bundle)
    {
        if (bundle is not { Version: null, VersionScript: { } script })
            return bundle?.Version;
        var output = new ScriptedValues(bundle, null, _ => null).OutputOf("version", script, default, bundle.Folder);
        return output.Trim().Split('\n', '\r')[0] is { Length: > 0 } version
            ? version
            : throw new SnabException(
                FailureKind.InvalidFile,
                "this command printed no version",
                script.Span,
                "make it print one line"
            );
    }

    private string OutputOf(string name, TemplateText script, Stopping stop, string? folder = null)
    {
        var run = TaskTexts
            .SetUp(
                Bundle,
                Owner ?? new(Bundle.BareTask(Bundle.Name)),
                new RunOptions(),
                runsCommands: true,
                Given,
                stop
            )
            .Prepare();
        var source = new Variable(name, new ShellSource(script), script.Span)
        {
            Folder = folder ?? (Directory.Exists(run.Folder) ? run.Folder : null),
        };
        return GoFormat.Plain(run.Evaluator.Evaluate(source, run.Scope).Data);
    }
}
