using Snab.Core.Diagnostics;
using Snab.Core.Model;
using Snab.Core.Templates;
using Snab.Core.Templates.Go;

namespace Snab.Core.Running;

/// <summary>What must hold before a task's cmds run: its required variables and preconditions.</summary>
internal static class Gates
{
    /// <summary>Comes before the task is prepared, whose templates may fail for the very lack.</summary>
    public static void RequireVariables(TaskRun run)
    {
        if (run.Task.Requires.Count == 0)
            return;
        var names = run.Scope.Names.ToHashSet();
        var missing = run
            .Task.Requires.Where(required =>
                !names.Contains(required.Name)
                || run.Request.Values.All.Any(bound =>
                    bound.Parameter.TemplateName == required.Name && bound.Value.Data is null
                )
            )
            .ToList();
        missing.RemoveAll(required => Supply(run, required));
        if (missing.Count > 0)
            throw new SnabException(
                FailureKind.MissingVariable,
                $"Task \"{run.Name}\" cancelled because it is missing required variables: {string.Join(", ", missing.Select(Describe))}"
            );
    }

    public static void RequireAllowedValues(TaskRun run)
    {
        foreach (var required in run.Task.Requires)
        {
            if (
                Allowed(run, required) is not { Count: > 0 } allowed
                || run.Scope.Find(required.Name) is not { } value
                || allowed.Contains(GoFormat.Plain(value.Data))
            )
                continue;
            var shown = value.Marks.HasFlag(Marks.Secret) ? Piece.Mask : GoFormat.Plain(value.Data);
            throw new SnabException(
                FailureKind.DisallowedValue,
                $"Task \"{run.Name}\" cancelled because {required.Name} has an invalid value: '{shown}' (allowed values: {string.Join(", ", allowed)})"
            );
        }
    }

    public static void RequirePreconditions(TaskRun run)
    {
        foreach (var (script, message) in run.Task.Preconditions)
        {
            if (!run.Shell.Succeeds(script, run.Scope, run.Stop))
                throw new SnabException(
                    FailureKind.Precondition,
                    message is null ? $"`{run.Show(script).Trim()}` failed" : run.Show(message).TrimEnd()
                );
        }
    }

    private static string Describe(Requirement required) =>
        required.Allowed is ListSource { Items: var items }
            ? $"{required.Name} (allowed values: [{string.Join(' ', items.OfType<ConstantSource>().Select(item => item.Data))}])"
            : required.Name;

    private static IReadOnlyList<string>? Allowed(TaskRun run, Requirement required) =>
        required.Allowed is null ? null
        : run.Evaluator.Evaluate(required.Allowed, run.Scope).Data is ValueList list ? GoFormat.Words(list)
        : throw new SnabException(
            FailureKind.InvalidTemplate,
            $"the enum reference {((ReferenceSource)required.Allowed).Expression.Text.Trim('{', '}', ' ')} must resolve to a list",
            required.Span
        );

    private static bool Supply(TaskRun run, Requirement required)
    {
        var session = run.Session;
        // Where the environment is not among the variables, it still meets a requirement, and so does a dotenv file.
        if (
            !run.Task.Origin.Conventions.MixesVariablesAndEnvironment
            && run.Environment.FindEarly(required.Name) is { } text
        )
        {
            run.AddGivenName(required.Name, new Value(text, Marks.CallerText));
            return true;
        }
        if (!session.Options.AsksForVariables || session.Host.Prompter is not { } prompter)
            return false;
        lock (session.Prompting)
        {
            if (!session.Replies.TryGetValue(required.Name, out var reply))
            {
                var allowed = Allowed(run, required) ?? [];
                var (kind, verb) = allowed.Count > 0 ? (QuestionKind.Select, "Select") : (QuestionKind.Input, "Enter");
                session.Replies[required.Name] = reply = new Value(
                    prompter.Ask(kind, $"{verb} value for {required.Name}", allowed),
                    run.Task.Origin.Conventions.MixesVariablesAndEnvironment ? Marks.None : Marks.CallerText
                );
            }
            run.AddGivenName(required.Name, reply);
        }
        return true;
    }
}
