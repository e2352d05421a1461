using Snab.Core.Platform;
using Snab.Core.Running.Binding;
using Snab.Core.Shells;
using Snab.Core.Templates;
using Snab.Core.Templates.Go;

namespace Snab.Core.Running.Preparing;

/// <summary>What a task adds to snab's environment: its flags and args, <c>dotenv</c> files and <c>env</c>.</summary>
/// <param name="CallerValues">The variables that hold a caller's text, with those too large to be among the changes.</param>
internal sealed record TaskEnvironment(
    IReadOnlyDictionary<string, string?> Changes,
    IReadOnlyDictionary<string, string> CallerValues
)
{
    /// <summary>What the file's and the task's dotenv files said when it was built.</summary>
    public (DotenvEntries OfFile, DotenvEntries OfTask)? Dotenv { get; init; }

    public static TaskEnvironment OfParameters(BoundValues values)
    {
        var changes = new Dictionary<string, string?>(ThisSystem.VariableNames);
        var callerValues = new Dictionary<string, string>(ThisSystem.VariableNames);
        var room = EnvironmentRoom.ForParameters();
        foreach (var (parameter, value, _) in values.All.Where(bound => bound.Value.Data is not null))
        {
            var text = string.Join('\n', GoFormat.Words(value.Data));
            if (value.Marks.HasFlag(Marks.CallerText))
                callerValues[parameter.ExportedName] = text;
            if (parameter.Env is { } bound && Environment.GetEnvironmentVariable(bound) is { } given)
                callerValues[bound] = given;
            // A variable past the system's limit would keep every cmd from starting.
            if (room.TryTake(text))
                changes[parameter.ExportedName] = text;
        }
        return new TaskEnvironment(changes, callerValues);
    }

    public string? Find(string name) => Changes.GetValueOrDefault(name) ?? Environment.GetEnvironmentVariable(name);

    public TaskEnvironment With(IEnumerable<KeyValuePair<string, Value>> entries)
    {
        var (changes, callerValues) = (
            new Dictionary<string, string?>(Changes, ThisSystem.VariableNames),
            new Dictionary<string, string>(CallerValues, ThisSystem.VariableNames)
        );
        foreach (var (name, value) in entries)
        {
            var text = changes[name] = GoFormat.Plain(value.Data);
            if (value.Marks.HasFlag(Marks.CallerText))
                callerValues[name] = text;
            else
                callerValues.Remove(name);
        }
        return new TaskEnvironment(changes, callerValues) { Dotenv = Dotenv };
    }

    /// <summary>The whole environment, for <c>environ</c>.</summary>
    public Value AsValue()
    {
        var all = BuiltinNames.SystemEnvironment();
        foreach (var (name, text) in Changes)
            all[name] = text;
        return new Value(all, CallerValues.Count > 0 ? Marks.CallerText : Marks.None);
    }
}
