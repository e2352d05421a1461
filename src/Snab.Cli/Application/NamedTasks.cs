using Snab.Cli.Interactive;
using Snab.Core.Checking;
using Snab.Core.Diagnostics;
using Snab.Core.Model;
using Snab.Core.Running;
using Snab.Core.Running.Binding;

namespace Snab.Cli.Application;

/// <summary>What the user answered for each missing flag or arg, so that a watch asks only once.</summary>
internal sealed class Replies : Dictionary<string, IReadOnlyList<string>>;

/// <summary>Finds the tasks that a caller names, and gives them their values.</summary>
internal static class NamedTasks
{
    /// <summary>The tasks in order; the default one, if there is one, when none is named.</summary>
    public static List<TaskMatch> Of(CommandContext context)
    {
        var (bundle, line) = (context.Bundle, context.Reading.Line);
        List<TaskMatch> matches =
        [
            .. line.TaskNames.Select(name => Find(bundle, name, suggests: !context.Settings.Is("disable-fuzzy"))),
        ];
        if (line.Command.Match is { } match)
            matches.Add(match);
        if (matches.Count == 0 && Default(bundle) is { } fallback)
            matches.Add(fallback);
        return matches;
    }

    public static TaskMatch? Default(Bundle bundle) =>
        (bundle.DefaultTask?.Text ?? (bundle.Format == FileFormat.Taskfile ? "default" : null)) is { } name
            ? bundle.Tasks.Find(name)
            : null;

    /// <summary>A task that a caller may run.</summary>
    public static TaskMatch Find(Bundle bundle, string name, bool suggests = true)
    {
        if (bundle.Tasks.Find(name) is { } match)
            return match.Task.IsInternal
                ? throw new SnabException(FailureKind.InternalTask, $"Task \"{name}\" is internal")
                : match;
        var near = suggests ? Suggestion.Closest(name, bundle.Tasks.PublicNames) : null;
        throw new SnabException(
            FailureKind.UnknownTask,
            $"Task \"{name}\" does not exist{(near is null ? "" : $". Did you mean \"{near}\"?")}"
        );
    }

    public static void WarnOfDeprecatedFlags(CommandContext context, IRunHost host)
    {
        var given = context.Reading.Line.Flags.Select(given => given.Flag);
        foreach (var flag in given.Where(flag => flag.Deprecation is not null).Distinct())
            host.Report(
                new Notice($"{flag.Display} is deprecated{(flag.Deprecation == "" ? "" : ": " + flag.Deprecation)}")
            );
    }

    public static List<TaskRequest> Requests(
        CommandContext context,
        List<TaskMatch> matches,
        IRunHost host,
        Replies replies
    )
    {
        var (bundle, line) = (context.Bundle, context.Reading.Line);
        if (bundle.Format == FileFormat.Snabfile)
            UsageChecks.RequireRunnable(bundle, matches.Select(match => match.Task));
        return matches.ConvertAll(match =>
        {
            var binder = new ParameterBinder
            {
                Task = match.Task,
                Given = parameter => context.Line.WordsOf(parameter) ?? replies.GetValueOrDefault(parameter.Display),
                Ask = host.Prompter is { } prompter
                    ? parameter => replies[parameter.Display] = ParameterQuestion.Ask(prompter, parameter)
                    : null,
            };
            var extraWords = ReferenceEquals(match, line.Command.Match) ? context.Line.ExtraWords : [];
            return new TaskRequest(match, binder.Bind(ParameterBinder.ParametersOf(match.Task, bundle), extraWords));
        });
    }
}
