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
        if (context.Get(RunFlags.Each).ToList() is [_, ..] names)
            return line.Command is { Parent: not null, IsBuiltin: false } || line.Notes.TaskNames.Count > 0
                ? throw new Misuse("--each cannot be used with another command", "write --each before each task")
                : bundle.Edges.DependenciesFirst(names.SelectMany(name => InEachMember(bundle, name)), match =>
                    match.Task
                );
        var suggests = context.Behaviour.SuggestsTaskNames(context.Settings);
        var runsNothing = context.Get(RunFlags.Status);
        var matches = line.Notes.TaskNames.ConvertAll(name => Find(bundle, name, suggests, mayBeInternal: runsNothing));
        matches.AddRange(line.Notes.EarlierTasks);
        if (line.Command.Match is { } match)
            matches.Add(line.Command.DefaultTask ?? match);
        else if (matches.Count == 0 && line.Root.DefaultTask is { } fallback)
            matches.Add(fallback);
        return matches;
    }

    private static List<TaskMatch> InEachMember(Bundle bundle, string name)
    {
        if (bundle.Members.Count == 0)
            throw new Misuse(
                "--each needs a workspace",
                "list the members in the root Snabfile, as in workspace: ['packages/*']"
            );
        var found = bundle.Members.Select(member => bundle.Tasks.Find($"{member.Name}:{name}")).OfType<TaskMatch>();
        if (found.Where(match => !match.Task.IsInternal).Select(bundle.Tasks.OrDefault).ToList() is [_, ..] matches)
            return matches;
        throw new Misuse($"no member has a task '{name}'", Suggestion.DidYouMean(name, OfMembers(bundle)));
    }

    /// <summary>The names that <c>--each</c> takes.</summary>
    public static IEnumerable<string> OfMembers(Bundle bundle) =>
        bundle
            .Members.SelectMany(member => bundle.Tasks.Under(member.Name))
            .Where(task => !task.IsInternal)
            .Select(task => task.Word)
            .Distinct();

    /// <summary>A task that a caller may run.</summary>
    public static TaskMatch Find(Bundle bundle, string name, bool suggests = true, bool mayBeInternal = false)
    {
        var match = bundle.Tasks.Find(name);
        if (match is { Task.IsInternal: true } && !mayBeInternal)
            throw new SnabException(FailureKind.InternalTask, $"Task \"{name}\" is internal");
        if (match is not null)
            return match;
        var near = suggests ? Suggestion.Closest(name, bundle.Tasks.PublicNames) : null;
        var hint = near is null ? "" : $". Did you mean \"{near}\"?";
        throw new SnabException(FailureKind.UnknownTask, $"Task \"{name}\" does not exist{hint}");
    }

    /// <param name="line">Null where only defaults and the environment give values.</param>
    /// <param name="beforeAsking">Throws when the tasks cannot run, so that nobody answers in vain.</param>
    public static List<TaskRequest> Requests(
        Bundle bundle,
        List<TaskMatch> matches,
        ParsedLine? line,
        IPrompter? prompter,
        Replies replies,
        Action? beforeAsking = null
    )
    {
        RequireRunnable(bundle, matches);
        var isEach = line?.Notes.Has(RunFlags.Each) == true;
        return matches.ConvertAll(match =>
        {
            // Two commands on one line may each have a flag of one name.
            string KeyOf(Parameter parameter) =>
                match.Task.Flags.Contains(parameter) ? $"{match.Task.Name} {parameter.Display}" : parameter.Display;
            IReadOnlyList<string>? Given(Parameter parameter) =>
                line?.WordsOf(parameter) ?? replies.GetValueOrDefault(KeyOf(parameter));
            IReadOnlyList<string> Ask(Parameter parameter)
            {
                if (replies.Count == 0)
                    beforeAsking?.Invoke();
                var question = new ParameterQuestion(prompter, new ScriptedValues(bundle, match, Given));
                return replies[KeyOf(parameter)] = question.Ask(parameter);
            }
            var extraWords = ReferenceEquals(match, line?.Command.Match) ? line!.ExtraWords : [];
            if (isEach)
                extraWords = WordsForEach(match.Task, line!.Notes.CliArguments);
            var request = Bind(bundle, match, Given, extraWords, prompter is null ? null : Ask);
            // Members depend on each other, and such a task must run once.
            return isEach ? request with { IsDependency = true, IsUnderEach = true } : request;
        });
    }

    /// <summary>For a caller that gives its values by name, and is not asked for those that are missing.</summary>
    public static TaskRequest Request(
        Bundle bundle,
        TaskMatch match,
        Func<Parameter, IReadOnlyList<string>?> given,
        IReadOnlyList<string> extraWords
    )
    {
        RequireRunnable(bundle, [match]);
        return Bind(bundle, match, given, extraWords, ask: null);
    }

    private static List<string> WordsForEach(TaskDefinition task, List<string> words) =>
        words.Count == 0 || task.TakesCliArguments || task.ExtraWords != ExtraWords.Refused
            ? words
            : throw new Misuse(
                $"'{task.Name}' does not take the words after --",
                "give that task 'passthrough: true', or run it on its own"
            );

    private static void RequireRunnable(Bundle bundle, List<TaskMatch> matches)
    {
        if (bundle.Format == FileFormat.Snabfile)
            UsageChecks.RequireRunnable(bundle, matches.Select(match => match.Task));
    }

    private static TaskRequest Bind(
        Bundle bundle,
        TaskMatch match,
        Func<Parameter, IReadOnlyList<string>?> given,
        IReadOnlyList<string> extraWords,
        Func<Parameter, IReadOnlyList<string>>? ask
    )
    {
        var binder = new ParameterBinder
        {
            Task = match.Task,
            Given = given,
            Ask = ask,
        };
        return new TaskRequest(match, binder.Bind(bundle.ParametersOf(match.Task), extraWords));
    }
}
