namespace Snab.Cli.Completion;

/// <summary>The values that a flag or an arg can take.</summary>
internal static class ValueCandidates
{
    private static readonly TimeSpan ScriptLimit = TimeSpan.FromSeconds(2);

    public static Completions For(Parameter parameter, string current, ParsedLine line)
    {
        // In a list such as `a,b` only the last value is still open.
        if (
            parameter.Separator is not { Length: > 0 } separator
            || !current.Contains(separator, StringComparison.Ordinal)
        )
            return ForOne(parameter, current, line);
        var start = current.LastIndexOf(separator, StringComparison.Ordinal) + separator.Length;
        var finished = current[..start].Split(separator);
        var rest = ForOne(parameter, current[start..], line).Candidates.Where(value => !finished.Contains(value.Word));
        return new([.. rest.Select(value => value with { Word = current[..start] + value.Word })]);
    }

    private static Completions ForOne(Parameter parameter, string current, ParsedLine line)
    {
        var command = line.Command;
        if (parameter.CandidateScript is not null)
        {
            var scripted = new ScriptedValues(command.Bundle!, command.DefaultTask ?? command.Match, line.WordsOf);
            return new Completions(scripted.Of(parameter, ScriptLimit));
        }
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
        if (!folder.Exists && typedFolder.Contains('$'))
        {
            var expanded = ShellWords.ExpandVariables(typedFolder, Environment.GetEnvironmentVariable);
            folder = new DirectoryInfo(Path.Combine(Folders.Current, expanded));
        }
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
}
