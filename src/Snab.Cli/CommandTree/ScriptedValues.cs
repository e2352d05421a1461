using Snab.Core.Templates.Go;

namespace Snab.Cli.CommandTree;

/// <param name="Word">The whole word, unquoted. A folder ends in a slash.</param>
internal sealed record Candidate(string Word, string Description = "");

/// <summary>Runs the command of <c>complete</c> or <c>choices</c>, for Tab and for pickers.</summary>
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
            var run = TaskTexts
                .SetUp(
                    Bundle,
                    Owner ?? StandIn(),
                    new RunOptions(),
                    runsCommands: true,
                    Given,
                    new Stopping(limit.Token)
                )
                .Prepare();
            var source = new Variable(parameter.Name, new ShellSource(parameter.CandidateScript!), default)
            {
                Folder = Directory.Exists(run.Folder) ? run.Folder : null,
            };
            var lines = GoFormat
                .Plain(run.Evaluator.Evaluate(source, run.Scope).Data)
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

    private TaskMatch StandIn() =>
        new(
            new TaskDefinition
            {
                Name = Bundle.Name,
                Word = Bundle.Name,
                Span = default,
                Origin = Bundle.Origin,
            }
        );
}
