using Snab.Core.Running.Admitting;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Preparing;
using Snab.Core.Templates;

namespace Snab.Core.Running.Executing;

/// <summary>What a task does once it is to run: its questions, its answer and its cmds, between its <c>log</c> messages.</summary>
/// <param name="runAnswer">Runs a prompt's answer as a task, from the scope that has the reply.</param>
internal sealed class TaskBody(TaskRun run, RunTask runTask, Action<TaskRequest, Scope, Stopping> runAnswer)
{
    private StepSequence _steps = new(run, run.Task.Steps, runTask);

    public bool HasFailedCommand => _steps.HasFailedCommand;

    public void RenderAhead() => _steps.RenderAhead();

    public void Run(Stopping stop)
    {
        void Say(TemplateText? message)
        {
            if (message is not null && !run.Session.Options.Dry)
                run.Session.Host.Report(new Message(_steps.Current.Show(message).TrimEnd()));
        }

        var log = run.Task.Log;
        Say(log?.Start);
        try
        {
            Ask(stop);
            _steps.Run(stop);
        }
        catch (SnabException e) when (log is not null)
        {
            Say(log.ErrorsByCode.FirstOrDefault(entry => entry.Code == e.ExitCode)?.Message ?? log.Error);
            throw;
        }
        Say(log?.Success);
    }

    private void Ask(Stopping stop)
    {
        var own = run.Task.IsGroup ? null : run.Task.Question;
        var answered = Questions.AskThoseOfGroups(run, stop);
        if (own is not null)
            answered = Questions.Ask(answered, own, stop);
        if (!ReferenceEquals(answered, run))
            _steps = new StepSequence(answered, run.Task.Steps, runTask);
        if (own?.Answer is { } answer && Gates.IsForThisSystem(answer))
            RunAnswer(answer, answered.Scope, stop);
    }

    private void RunAnswer(TaskDefinition written, Scope scope, Stopping stop)
    {
        var task = written with
        {
            // The groups' questions are answered, but their folder and dotenv files still count.
            Groups = [.. run.Task.Groups.Select(group => group with { Confirmations = [], Question = null })],
            Dir = written.Dir ?? run.Task.Dir,
            Env = [.. run.Task.Env, .. written.Env],
            Dotenv = [.. written.Dotenv, .. run.Task.Dotenv],
            Run = RunPolicy.Always,
        };
        runAnswer(run.Request.For(task) with { IsConfirmed = false }, scope, stop);
    }
}
