using Snab.Core.Running.Preparing;
using Snab.Core.Templates.Go;

namespace Snab.Core.Running.Admitting;

/// <summary>A task's <c>prompt</c>.</summary>
internal static class Questions
{
    private const string AnswerName = "ANSWER";

    public static void Confirm(TaskRun run)
    {
        foreach (var question in run.Task.Confirmations.Select(text => run.Show(text)))
        {
            if (question != "" && !run.Session.Options.Dry && !IsConfirmed(run, question))
                throw Declined(run);
        }
    }

    /// <summary>Asks until the reply is valid, and returns the task with it.</summary>
    public static TaskRun Ask(TaskRun run, Question question, Stopping stop)
    {
        var message = run.Show(question.Message);
        var marks = Marks.CallerText | (question.Kind == QuestionKind.Password ? Marks.Secret : Marks.None);
        if (run.Session.Options.Dry || question.Kind == QuestionKind.Confirm)
        {
            // A task that does not look at the answer must not go on after a no.
            var isYes = run.Session.Options.Dry || IsConfirmed(run, message);
            if (!isYes && !run.Task.AllSteps.Any(ReadsAnswer))
                throw Declined(run);
            return run.With(
                AnswerName,
                new Value(question.Kind == QuestionKind.Confirm ? isYes : $"<{AnswerName}>", marks)
            );
        }
        var prompter = run.Session.Host.Prompter ?? throw NoTerminal(run, "run it from a terminal");
        List<string> options = [.. question.Options.SelectMany(option => Options(run, option))];
        if (options.Count == 0 && question.Options.Count > 0)
            throw new SnabException(
                FailureKind.Cancelled,
                "the prompt has nothing to choose from",
                question.Message.Span,
                "check the commands of its options"
            );
        lock (run.Session.Prompting)
        {
            while (true)
            {
                var answered = run.With(AnswerName, new Value(prompter.Ask(question.Kind, message, options), marks));
                if (
                    question.Validate is null
                    || run.Shell.Succeeds(question.Validate, answered.Scope, stop, showsOutput: true)
                )
                    return answered;
                run.Session.Host.Report(new Notice("that answer is not valid; try again"));
            }
        }
    }

    private static bool ReadsAnswer(Step step) =>
        new[] { step.Script, step.If }
            .OfType<TemplateText>()
            .SelectMany(Templates.Template.NamesIn)
            .Any(use => use.Name == AnswerName);

    private static string[] Options(TaskRun run, ValueSource option)
    {
        var text = GoFormat.Plain(
            run.Evaluator.Evaluate(new Variable("", option, default) { Folder = run.Folder }, run.Scope).Data
        );
        return option is ShellSource ? text.Split('\n', StringSplitOptions.RemoveEmptyEntries) : [text];
    }

    private static bool IsConfirmed(TaskRun run, string question)
    {
        var session = run.Session;
        if (session.Options.AssumeYes)
        {
            session.Host.Report(new Message($"{question} [assuming yes]"));
            return true;
        }
        lock (session.Prompting)
            return (session.Host.Prompter ?? throw NoTerminal(run, "use --yes to run it anyway")).Confirm(question);
    }

    private static SnabException Declined(TaskRun run) =>
        new(FailureKind.Cancelled, $"Task \"{run.Request.Name}\" cancelled by user");

    private static SnabException NoTerminal(TaskRun run, string mend) =>
        new(
            FailureKind.Cancelled,
            $"Task \"{run.Request.Name}\" cancelled because it has a prompt and the environment is not a terminal",
            mend: mend
        );
}
