using Snab.Core.Templates.Go;

namespace Snab.Cli.Completion;

/// <summary>The values that a flag or an arg can take.</summary>
internal static class ValueCandidates
{
    private static readonly TimeSpan ScriptLimit = TimeSpan.FromSeconds(2);

    public static Completions For(Parameter parameter, string current, ParsedLine line)
    {
        if (parameter.CandidateScript is not null)
            return new Completions([.. FromScript(parameter, line)]);
        List<string> words = [.. parameter.Candidates, .. parameter.Choices];
        if (words.Count > 0)
            return new Completions(words.ConvertAll(word => new Candidate(word)));
        return parameter.Type switch
        {
            ParameterType.Bool => new Completions([new("true"), new("false")]),
            ParameterType.Path or ParameterType.File => Paths(PathKind.Files, current),
            ParameterType.Dir => Paths(PathKind.Folders, current),
            _ => Completions.None,
        };
    }

    public static Completions Paths(PathKind kind, string current)
    {
        var typedFolder = current[..(current.LastIndexOfAny(['/', Path.DirectorySeparatorChar]) + 1)];
        var folder = new DirectoryInfo(Path.Combine(Folders.Current, Folders.ExpandHome(typedFolder)));
        var showsHidden = current.AsSpan(typedFolder.Length).StartsWith('.');
        var entries = folder.Exists
            ? folder.GetFileSystemInfos("*", new EnumerationOptions { AttributesToSkip = 0 })
            : [];
        var candidates = entries
            .Where(entry => showsHidden || !entry.Name.StartsWith('.'))
            .Where(entry => kind == PathKind.Files || entry is DirectoryInfo)
            .Select(entry => new Candidate(typedFolder + entry.Name + (entry is DirectoryInfo ? "/" : "")));
        return new Completions([.. candidates.OrderBy(candidate => candidate.Word, StringComparer.Ordinal)], kind);
    }

    /// <summary>The lines that <c>complete: {sh: …}</c> prints. It sees the flags and args typed so far.</summary>
    private static IEnumerable<Candidate> FromScript(Parameter parameter, ParsedLine line)
    {
        var (command, bundle) = (line.Command, line.Command.Bundle!);
        var owner = command.Match
            ?? new TaskMatch(
                new TaskDefinition
                {
                    Name = bundle.Name,
                    Word = bundle.Name,
                    Span = default,
                    Origin = bundle.Origin,
                }
            );
        using var limit = new CancellationTokenSource(ScriptLimit);
        try
        {
            var run = TaskTexts
                .SetUp(bundle, owner, new RunOptions(), runsCommands: true, line.WordsOf, new Stopping(limit.Token))
                .Prepare();
            var source = new Variable(parameter.Name, new ShellSource(parameter.CandidateScript!), default)
            {
                Folder = Directory.Exists(run.Folder) ? run.Folder : null,
            };
            var lines = GoFormat
                .Plain(run.Evaluator.Evaluate(source, run.Scope).Data)
                .Split(['\n', '\r'], StringSplitOptions.RemoveEmptyEntries);
            return lines
                .Select(text => text.Split('\t', 2))
                .Select(parts => new Candidate(parts[0], parts.ElementAtOrDefault(1) ?? ""));
        }
        catch (Exception e) when (e is SnabException or OperationCanceledException)
        {
            return [];
        }
    }
}
