using Snab.Core.Platform;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Preparing;

namespace Snab.Core.Running.Admitting;

/// <summary>The questions of a task and its groups to which a no ends the run.</summary>
internal static class Confirmations
{
    /// <summary>A task that may be up to date asks only once that is known.</summary>
    public static bool ComeFirst(TaskRequest request) =>
        request.Conventions.ConfirmsFirst
        && request.Task.Freshness.Sources.Count + request.Task.Freshness.Status.Count == 0
        && request.Task.AsksToConfirm;

    /// <summary>Asks before a setup, a group's deps or another named task runs, and returns the call as confirmed.</summary>
    public static TaskRequest AskAhead(Session session, TaskRequest request, Stopping stop)
    {
        if (request.IsConfirmed || !ComeFirst(request) || !Gates.IsForThisSystem(request.Task))
            return request;
        if (Preview(session, request, stop) is not { } run)
            return request;
        Gates.WarnIfDeprecated(session, request.Task);
        // Calls that will share one run must not each ask.
        if (request.IsDependency)
            session.Once($"confirmed\0{run.Identity.Key}", () => Ask(session, run));
        else
            Ask(session, run);
        return request with { IsConfirmed = true };
    }

    public static void Ask(Session session, TaskRun run)
    {
        if (run.Request.IsConfirmed || session.Options.Dry)
            return;
        foreach (var group in run.Task.Groups)
            AskThoseOf(group, session, run);
        AskThoseOf(run.Task, session, run);
    }

    /// <summary>Whether the user says yes.</summary>
    public static bool IsGiven(Session session, string task, string question)
    {
        if (!session.Options.AssumeYes)
        {
            lock (session.Prompting)
                return Questions.PrompterFor(session, task, "use --yes to run it anyway").Confirm(question);
        }
        var answered = $"{question} [assuming yes]";
        if (session.Bundle.Origin.Conventions.PrintsAsGoTask)
            session.Host.Stdout(OsText.Encode(answered + "\n"));
        else
            session.Host.Report(new Message(answered));
        return true;
    }

    private static void AskThoseOf(TaskDefinition owner, Session session, TaskRun run)
    {
        foreach (var text in TextsOf(owner, run.Task))
        {
            if (owner.IsGroup)
                session.Once(Gates.KeyOf(owner, run, text), () => Require(session, run, text));
            else
                Require(session, run, text);
        }
    }

    private static IReadOnlyList<TemplateText> TextsOf(TaskDefinition owner, TaskDefinition task) =>
        owner.Question is { } question && Questions.IsConfirmation(question, task)
            ? [question.Message]
            : owner.Confirmations;

    private static void Require(Session session, TaskRun run, TemplateText text)
    {
        var question = run.Show(text);
        if (question != "" && !IsGiven(session, run.Request.Name, question))
            throw new SnabException(FailureKind.Cancelled, $"Task \"{run.Request.Name}\" cancelled by user");
    }

    /// <summary>Null when the task would be skipped, or its question needs what is yet to run. The task then asks in its turn.</summary>
    private static TaskRun? Preview(Session session, TaskRequest request, Stopping stop)
    {
        // What is yet to run may change what the variables' commands print, so the run must not remember that.
        var lookAhead = new Session(session.Bundle, session.Options, session.Host);
        var task = request.Task;
        var texts = task.Groups.Append(task).SelectMany(owner => TextsOf(owner, task));
        if (task.If is null && texts.All(text => text.IsLiteral))
            return TaskSetup.WithoutRunning(lookAhead, request);
        try
        {
            return Gates.Admit(lookAhead, request, stop);
        }
        catch (SnabException e) when (e.Kind is FailureKind.VariableFailed or FailureKind.MissingVariable)
        {
            return null;
        }
    }
}
