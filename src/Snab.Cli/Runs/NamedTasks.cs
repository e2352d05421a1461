using Snab.Core.Checking;

namespace Snab.Cli.Runs;

/// <summary>What the user answered for each missing flag or arg, so that a watch asks only once.</summary>
internal sealed class Replies : Dictionary<string, IReadOnlyList<string>>;

/// <summary>Finds the tasks that a caller names, and gives them their values.</summary>
internal static class NamedTasks
{
    /// <summary>The tasks in order; the default one, if there is one, when none is named.</summary>
    public static List<TaskMatch> Of(CommandContext context)
    {
        var (bundle, line) = (context.Bundle, context.Line);
        var suggests = context.Manners.SuggestsTaskNames(context.Settings);
        var matches = line.Notes.TaskNames.ConvertAll(name => Find(bundle, name, suggests));
        if (line.Command.Match is { } match)
            matches.Add(match);
        if (matches.Count == 0 && line.Root.DefaultTask is { } fallback)
            matches.Add(fallback);
        return matches;
    }

    /// <summary>A task that a caller may run.</summary>
    public static TaskMatch Find(Bundle bundle, string name, bool suggests = true)
    {
        var match = bundle.Tasks.Find(name);
        if (match is { Task.IsInternal: true })
            throw new SnabException(FailureKind.InternalTask, $"Task \"{name}\" is internal");
        if (match is not null)
            return match;
        var near = suggests ? Suggestion.Closest(name, bundle.Tasks.PublicNames) : null;
        var hint = near is null ? "" : $". Did you mean \"{near}\"?";
        throw new SnabException(FailureKind.UnknownTask, $"Task \"{name}\" does not exist{hint}");
    }

    /// <param name="line">Null where only defaults and the environment give values.</param>
    public static List<TaskRequest> Requests(
        Bundle bundle,
        List<TaskMatch> matches,
        ParsedLine? line,
        IPrompter? prompter,
        Replies replies
    )
    {
        if (bundle.Format == FileFormat.Snabfile)
            UsageChecks.RequireRunnable(bundle, matches.Select(match => match.Task));
        IReadOnlyList<string> Ask(Parameter parameter) =>
            replies[parameter.Display] = ParameterQuestion.Ask(prompter, parameter);
        return matches.ConvertAll(match =>
        {
            var binder = new ParameterBinder
            {
                Task = match.Task,
                Given = parameter => line?.WordsOf(parameter) ?? replies.GetValueOrDefault(parameter.Display),
                Ask = prompter is null ? null : Ask,
            };
            var extraWords = ReferenceEquals(match, line?.Command.Match) ? line!.ExtraWords : [];
            return new TaskRequest(match, binder.Bind(ParameterBinder.ParametersOf(match.Task, bundle), extraWords));
        });
    }
}
