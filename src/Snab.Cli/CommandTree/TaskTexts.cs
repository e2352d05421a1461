using Snab.Core.Running.Preparing;

namespace Snab.Cli.CommandTree;

/// <summary>Renders a task's texts for help and listings, without running anything from the file.</summary>
internal static class TaskTexts
{
    public static string? Show(Bundle bundle, TaskDefinition task, TemplateText? text, RunOptions? options = null)
    {
        if (text is null || text.IsLiteral)
            return text?.Text;
        return Unless.Faulty(() => SetUp(bundle, new TaskMatch(task), options ?? new RunOptions()).Preview().Show(text))
            ?? text.Text;
    }

    public static bool IsListed(Bundle bundle, TaskDefinition task) => !task.IsInternal && !IsHidden(bundle, task);

    private static bool IsHidden(Bundle bundle, TaskDefinition task) =>
        Show(bundle, task, task.Hide) is { } hide && ParameterTypes.Convert(ParameterType.Bool, hide.Trim()) is true;

    /// <summary>A task with its defaults, or with whatever of <paramref name="given"/> is valid, that tells nobody anything.</summary>
    public static TaskSetup SetUp(
        Bundle bundle,
        TaskMatch match,
        RunOptions options,
        bool runsCommands = false,
        Func<Parameter, IReadOnlyList<string>?>? given = null,
        Stopping stop = default
    )
    {
        var binder = new ParameterBinder { Given = given ?? (_ => null), IsLenient = true };
        var request = new TaskRequest(match, binder.Bind(bundle.ParametersOf(match.Task), []));
        var session = new Session(bundle, options with { IsListing = true }, new QuietHost());
        return new TaskSetup(session, request, stop, runsCommands);
    }

    public static Description Of(CommandNode command)
    {
        if (command is { Parent: not null, Task: { } task, Bundle: { } bundle })
            return new(Show(bundle, task, task.Brief), Show(bundle, task, task.Summary), task.Example, task.Footer);
        if (command.Builtin is { } builtin)
            return new(builtin.Brief, builtin.Summary);
        return command.Bundle?.Description ?? new("Turn one YAML file into a command-line program");
    }
}
