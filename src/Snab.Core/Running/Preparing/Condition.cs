using Snab.Core.Running.Output;
using Snab.Core.Templates;

namespace Snab.Core.Running.Preparing;

/// <summary>An <c>if</c> of a task, or of one round of its cmds or deps.</summary>
internal sealed record Condition(TaskRun Run, TemplateText Text, Scope Scope)
{
    public bool Holds(Stopping stop)
    {
        var holds = Run.Shell.Succeeds(Text, Scope, stop);
        Run.Session.Recordings.Note(Run.Request, recording => recording.Conditions.Add(OutcomeOf(holds)));
        return holds;
    }

    /// <summary>Asks the condition before its turn, when it may not be answerable yet.</summary>
    public ConditionOutcome Foresee(Stopping stop) =>
        Unless.Faulty(() => OutcomeOf(Holds(stop))) ?? new(Run.Identity.Key, Text, Question: null, Holds: false);

    private ConditionOutcome OutcomeOf(bool holds) =>
        new(Run.Identity.Key, Text, $"{Text.Span.Start}\0{Template.Render(Text, Scope).Text}", holds);
}
