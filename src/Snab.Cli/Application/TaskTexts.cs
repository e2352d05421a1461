using Snab.Core.Diagnostics;
using Snab.Core.Model;
using Snab.Core.Processes;
using Snab.Core.Running;
using Snab.Core.Running.Binding;

namespace Snab.Cli.Application;

/// <summary>Renders a task's texts for help and listings, without running anything from the file.</summary>
internal static class TaskTexts
{
    public static string? Show(Bundle bundle, TaskDefinition task, TemplateText? text, RunOptions? options = null)
    {
        if (text is null || text.IsLiteral)
            return text?.Text;
        try
        {
            return Preview(bundle, new TaskMatch(task), options ?? new RunOptions()).Show(text);
        }
        catch (SnabException)
        {
            return text.Text;
        }
    }

    public static bool IsListed(Bundle bundle, TaskDefinition task) =>
        !task.IsInternal
        && (
            task.Hide is null
            || ParameterTypes.Convert(ParameterType.Bool, Show(bundle, task, task.Hide)!.Trim()) is not true
        );

    /// <summary>A task with its defaults, or with whatever of <paramref name="given"/> is valid, that tells nobody anything.</summary>
    public static TaskRun Preview(
        Bundle bundle,
        TaskMatch match,
        RunOptions options,
        bool runsCommands = false,
        Func<Parameter, IReadOnlyList<string>?>? given = null,
        Stopping stop = default
    )
    {
        var values = new ParameterBinder { Given = given ?? (_ => null), IsLenient = true }.Bind(
            ParameterBinder.ParametersOf(match.Task, bundle),
            []
        );
        return new TaskRun(
            new Session(bundle, options, new MuteHost()),
            new TaskRequest(match, values),
            stop,
            runsCommands
        );
    }

    private sealed class MuteHost : IRunHost
    {
        public bool SharesStreams => false;

        public ByteSink Stdout => ProcessContext.Discard;

        public ByteSink Stderr => ProcessContext.Discard;

        public IPrompter? Prompter => null;

        public void Report(RunEvent happened) { }
    }
}
