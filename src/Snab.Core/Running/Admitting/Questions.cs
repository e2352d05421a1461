using Snab.Core.Running.Preparing;
using Snab.Core.Templates.Go;

namespace Snab.Core.Running.Admitting;

/// <summary>A <c>prompt</c> that is written as a map.</summary>
internal static class Questions
{
    private const string AnswerName = "ANSWER";

    /// <summary>A task that does not look at the answer must not go on after a no.</summary>
    public static bool IsConfirmation(Question question, TaskDefinition task) =>
        question.Kind == QuestionKind.Confirm && !task.AllSteps.Any(ReadsAnswer);

    public static IPrompter PrompterFor(Session session, string task, string hint) =>
        session.Host.Prompter
        ?? throw new SnabException(
            FailureKind.Cancelled,
            $"Task \"{task}\" cancelled because it has a prompt and the environment is not a terminal",
            hint: hint
        );

    /// <summary>Returns the task with the reply to its groups' questions, each of which is asked once in a run.</summary>
    public static TaskRun AskThoseOfGroups(TaskRun run, Stopping stop)
    {
        foreach (var group in run.Task.GuardingGroups())
        {
            if (group.Question is not { } question)
                continue;
            var key = Gates.KeyOf(group, run, question.Message);
            lock (run.Session.Prompting)
            {
                if (!run.Session.Replies.TryGetValue(key, out var reply))
                    run.Session.Replies[key] = reply = Ask(run, question, stop).Scope.Find(AnswerName)!.Value;
                run = run.With(AnswerName, reply);
            }
        }
        return run;
    }

    /// <summary>Asks until the reply is valid, and returns the task with it.</summary>
    public static TaskRun Ask(TaskRun run, Question question, Stopping stop)
    {
        var message = run.Show(question.Message);
        var marks = Marks.CallerText | (question.Kind == QuestionKind.Password ? Marks.Secret : Marks.None);
        var isDry = run.Session.Options.Dry;
        if (question.Kind == QuestionKind.Confirm)
        {
            // A confirmation has had its yes by now.
            var isYes =
                isDry
                || IsConfirmation(question, run.Task)
                || Confirmations.IsGiven(run.Session, run.Request.Name, message);
            return run.With(AnswerName, new Value(isYes, marks));
        }
        if (isDry)
            return run.With(AnswerName, new Value($"<{AnswerName}>", marks));
        var prompter = PrompterFor(run.Session, run.Request.Name, "run it from a terminal");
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
                    || run.Shell.Succeeds(question.Validate, answered.Scope, stop, run.Session.Host.Stderr)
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
}
