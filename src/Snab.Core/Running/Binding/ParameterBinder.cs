using Snab.Core.Notation;
using Snab.Core.Platform;
using Snab.Core.Templates;

namespace Snab.Core.Running.Binding;

/// <summary>Turns the words given for flags and args into checked values. The command line and calls share it.</summary>
internal sealed class ParameterBinder
{
    private readonly List<Diagnostic> _faults = [];
    private DotenvEntries? _dotenv;

    /// <summary>The words given for a parameter, or null when it was not given.</summary>
    public required Func<Parameter, IReadOnlyList<string>?> Given { get; init; }

    /// <summary>The task whose <c>one_of</c> holds, and whose dotenv files fill the gaps in bound variables.</summary>
    public TaskDefinition? Task { get; init; }

    /// <summary>Whether the words given are a secret, whatever the parameter says.</summary>
    public Func<Parameter, bool>? IsSecret { get; init; }

    /// <summary>A value that is already settled, as a root flag is for a task that another calls.</summary>
    public Func<Parameter, BoundValue?>? Settled { get; init; }

    /// <summary>Asks for a required value that is missing.</summary>
    public Func<Parameter, IReadOnlyList<string>>? Ask { get; init; }

    /// <summary>Take whatever is valid and pass over the rest, for uses that run no task.</summary>
    public bool IsLenient { get; init; }

    /// <summary>Why a word will not do, or null.</summary>
    public static string? Objection(Parameter parameter, string word) =>
        ParameterTypes.Objection(parameter, word)
        ?? parameter.Type switch
        {
            ParameterType.File when MeansStream(parameter, word) => null,
            ParameterType.File when !File.Exists(Absolute(word)) => Directory.Exists(Absolute(word))
                ? "it must be a file, and this is a folder"
                : "it must be a file that exists",
            ParameterType.Dir when !Directory.Exists(Absolute(word)) => "it must be a folder that exists",
            _ => null,
        };

    public BoundValues Bind(IReadOnlyList<Parameter> parameters, IReadOnlyList<string> extraWords)
    {
        var bound = parameters.Select(BindOne).ToList();
        for (var i = 0; i < bound.Count; i++)
        {
            if (
                bound[i] is not { IsGiven: false, Parameter: { IsRequired: true, HasDefault: false } missing }
                || IsLenient
            )
                continue;
            if (Ask is not null && _faults.Count == 0)
                bound[i] = Convert(missing, Ask(missing), "", isGiven: true);
            else
                _faults.Add(Missing(missing));
        }
        _faults.AddRange(Relations.Faults(bound, Task?.Needs.OneOf ?? []));
        return _faults.Count == 0 || IsLenient
            ? new BoundValues(bound, extraWords)
            : throw new SnabException(FailureKind.Usage, _faults);
    }

    /// <summary>Checks the words of one parameter, once its commands have been asked.</summary>
    public static BoundValue Check(Parameter parameter, IReadOnlyList<string> words, bool isGiven)
    {
        var binder = new ParameterBinder { Given = _ => null };
        var bound = binder.Convert(parameter, words, isGiven ? "" : " (its default)", isGiven);
        if (words.Count == 0 && parameter.IsRequired)
            binder._faults.Add(Missing(parameter));
        return binder._faults.Count == 0 ? bound : throw new SnabException(FailureKind.Usage, binder._faults);
    }

    // By custom, a lone dash is standard input or output.
    private static bool MeansStream(Parameter parameter, string word) =>
        parameter.Type == ParameterType.File && word == "-";

    // Not normalised, since `link/..` is not the folder that the link is in.
    private static string Absolute(string path)
    {
        if (path.StartsWith("..", StringComparison.Ordinal))
            return Path.GetFullPath(path, Directory.GetCurrentDirectory());
        var goesUp = path.Split('/', '\\').Contains("..");
        return goesUp
            ? Path.Combine(Folders.Current, path)
            : Path.GetFullPath(Folders.ExpandHome(path), Folders.Current);
    }

    private static Diagnostic Missing(Parameter parameter)
    {
        var how = parameter.Usage is { } usage ? $"give it: {usage}" : null;
        if (parameter.Choices.Count > 0)
            how = $"give one of {string.Join(", ", parameter.Choices)}";
        var env = parameter.Env is { } name ? $"{(how is null ? "give it" : how)}, or set {name}" : how;
        return new Diagnostic(
            $"the required {(parameter.IsFlag ? "flag" : "argument")} {parameter.Display} is missing",
            Hint: env
        );
    }

    private BoundValue BindOne(Parameter parameter)
    {
        if (Given(parameter) is { } words)
            return Convert(parameter, words, "", isGiven: true);
        if (Settled?.Invoke(parameter) is { } settled)
            return settled;
        if (
            parameter.Env is { } name
            && (Environment.GetEnvironmentVariable(name) ?? FromDotenv(name)) is { Length: > 0 } text
        )
            return Convert(
                parameter,
                parameter.IsMultiple ? text.Split('\n', StringSplitOptions.RemoveEmptyEntries) : [text],
                $" (from ${name})",
                isGiven: true
            );
        return Convert(parameter, parameter.Default ?? [], " (its default)", isGiven: false);
    }

    private string? FromDotenv(string name)
    {
        _dotenv ??= DotenvEntries.Read(Task is null ? [] : DotenvEntries.FixedFiles(Task), new Scope());
        return _dotenv.GetValueOrDefault(name);
    }

    private BoundValue Convert(Parameter parameter, IReadOnlyList<string> words, string source, bool isGiven)
    {
        var isSecret = parameter.IsSecret || IsSecret?.Invoke(parameter) == true;
        if (parameter.Separator is { } separator)
        {
            words = [.. words.SelectMany(word => ParameterTypes.Split(word, separator))];
            if (words.Count == 0 && isGiven && parameter.IsRequired)
                _faults.Add(Missing(parameter));
        }
        var values = new ValueList();
        foreach (var word in parameter.IsMultiple ? words : words.TakeLast(1))
        {
            if (Objection(parameter, word) is { } objection)
                _faults.Add(
                    new Diagnostic(
                        $"invalid value '{(isSecret ? Piece.Mask : word)}' for {parameter.Display}{source}",
                        Hint: objection
                    )
                );
            else
                values.Add(
                    parameter.Type >= ParameterType.Path && !MeansStream(parameter, word)
                        ? Absolute(word)
                        : ParameterTypes.Convert(parameter.Type, word)
                );
        }
        var isCode = parameter.DefaultIsCode && !isGiven;
        var data = parameter.IsMultiple ? values : values.FirstOrDefault() ?? Unset(parameter, isCode);
        var isPending =
            (parameter.DefaultScript is not null && !isGiven)
            || ((parameter.ChoicesScript is not null || parameter.Check is not null) && words.Count > 0);
        return new BoundValue(
            parameter,
            new Value(data, (isCode ? Marks.Code : Marks.CallerText) | (isSecret ? Marks.Secret : Marks.None)),
            isGiven
        )
        {
            PendingWords = isPending ? words : null,
        };
    }

    private static object? Unset(Parameter parameter, bool isCode) =>
        parameter.Type switch
        {
            ParameterType.Bool => false,
            ParameterType.Count => 0L,
            _ => isCode ? "" : null,
        };
}
