using Snab.Core.Platform;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Preparing;
using Snab.Core.Shells;
using Snab.Core.Templates;
using Snab.Core.Templates.Functions;
using Snab.Core.Templates.Go;

namespace Snab.Core.Running.Admitting;

/// <summary>What must hold before a task's cmds run: its platform, required variables, condition and preconditions.</summary>
internal static class Gates
{
    public static bool IsForThisSystem(TaskDefinition task) =>
        ThisSystem.IsAmong(task.Platforms)
        && (task.Groups.Count == 0 || task.Groups.All(group => ThisSystem.IsAmong(group.Platforms)));

    /// <summary>Warns of a task, and of each of its groups, once in a run.</summary>
    public static void WarnIfDeprecated(Session session, TaskDefinition task)
    {
        foreach (var group in task.Groups)
            WarnIfDeprecated(session, group.Name, group.Deprecation);
        WarnIfDeprecated(session, task.Name, task.Deprecation);
    }

    private static void WarnIfDeprecated(Session session, string name, string? advice)
    {
        if (advice is null)
            return;
        var notice = new Notice(advice == "" ? $"{name} is deprecated" : $"{name} is deprecated: {advice}");
        session.Once($"deprecated\0{name}", () => session.Host.Report(notice));
    }

    /// <summary>Prepares a call. Null when the task's <c>if</c> fails.</summary>
    /// <param name="outer">A scope to start from, in place of the file's.</param>
    public static TaskRun? Admit(Session session, TaskRequest request, Stopping stop, Scope? outer = null)
    {
        var setup = new TaskSetup(session, request, stop, outer: outer);
        // Nobody is asked for the variables of a task that will be skipped.
        var asksLater = request.Task.If is not null && session.Options.AsksForVariables;
        if (!asksLater)
            RequireVariables(setup);
        var run = asksLater ? setup.Prepare() : CompiledTask.Checked(setup.Prepare());
        if (request.Task.If is not { } condition || new Condition(run, condition, run.Scope).Holds(stop))
            return asksLater ? Prepare(setup) : WithAllowedValues(run);
        session.Host.Report(new Notice($"if condition not met - skipped: \"{request.Name}\"", Level: 1));
        return null;
    }

    /// <summary>Required variables come first, since the task's templates may fail for the very lack.</summary>
    public static TaskRun Prepare(TaskSetup setup)
    {
        RequireVariables(setup);
        return WithAllowedValues(setup.Prepare());
    }

    public static void RequireVariables(TaskSetup setup)
    {
        var request = setup.SoFar.Request;
        if (request.Task.Requires.Count == 0)
            return;
        var names = setup.SoFar.Scope.Names.ToHashSet();
        names.ExceptWith(
            request.Values.All.Where(bound => bound.Value.Data is null).Select(bound => bound.Parameter.TemplateName)
        );
        var missing = request.Task.Requires.Where(required => !names.Contains(required.Name)).ToList();
        missing.RemoveAll(required => Supply(setup, required));
        if (missing.Count > 0)
            throw new SnabException(
                FailureKind.MissingVariable,
                $"Task \"{request.Name}\" cancelled because it is missing required variables: {string.Join(", ", missing.Select(Describe))}"
            );
    }

    private static TaskRun WithAllowedValues(TaskRun run)
    {
        foreach (var required in run.Task.Requires)
        {
            var allowed = Allowed(run, required);
            if (allowed.Count == 0 || run.Scope.Find(required.Name) is not { } value)
                continue;
            var isText = value.Data is string || value.Marks.HasFlag(Marks.CallerText);
            if (
                allowed.Contains(GoFormat.Plain(value.Data)) || (run.Request.Conventions.TypesValuesAsGoTask && !isText)
            )
                continue;
            var shown = value.Marks.HasFlag(Marks.Secret) ? Piece.Mask : GoFormat.Plain(value.Data);
            throw new SnabException(
                FailureKind.DisallowedValue,
                $"Task \"{run.Request.Name}\" cancelled because {required.Name} has an invalid value: '{shown}' (allowed values: {string.Join(", ", allowed)})"
            );
        }
        return run;
    }

    /// <param name="owner">The task itself, or one of its groups.</param>
    public static void RequirePreconditions(TaskRun run, TaskDefinition owner, Stopping stop)
    {
        // go-task's --force passes over preconditions too; a Snabfile's guards hold.
        if (run.IsForced && !run.Request.Conventions.ForceKeepsPreconditions)
            return;
        foreach (var precondition in owner.Preconditions)
        {
            if (owner.IsGroup)
                run.Session.Once(KeyOf(owner, run, precondition.Script), () => Require(precondition, run, stop));
            else
                Require(precondition, run, stop);
        }
    }

    /// <summary>A group's guard is passed once in a run, and again only for other values of the group's flags, or of what the guard reads.</summary>
    public static string KeyOf(TaskDefinition group, TaskRun run, TemplateText guard)
    {
        var bundle = run.Session.Bundle;
        var flags = bundle
            .Flags.Concat(bundle.Tasks.InheritedFlags(group))
            .Concat(group.Flags.Where(flag => flag.IsPersistent));
        var values = new ValueList(flags.Select(flag => run.Request.Values.Of(flag)?.Value.Data));
        var text = run.Render(guard);
        var mentions = new ScriptMentions(text);
        values.AddRange(run.Environment.CallerValues.Where(one => mentions.Reads(one.Key)).Select(one => one.Value));
        if (mentions.ReadsArguments())
            values.AddRange(run.Request.Values.Positionals.Words);
        return $"guard\0{group.Name}\0{guard.Span.Start}\0{text}\0{LogicFunctions.Identity(values)}";
    }

    private static void Require(Precondition precondition, TaskRun run, Stopping stop)
    {
        var (script, message) = precondition;
        if (!run.Shell.Succeeds(script, run.Scope, stop))
            throw new SnabException(
                FailureKind.Precondition,
                message is null ? $"`{run.Show(script).Trim()}` failed" : run.Show(message).TrimEnd(),
                hint: Directory.Exists(run.Folder) ? null : StandInFolder.Hint
            );
    }

    private static string Describe(Requirement required) =>
        required.Allowed is ListSource { Items: var items }
            ? $"{required.Name} (allowed values: [{string.Join(' ', items.OfType<ConstantSource>().Select(item => item.Data))}])"
            : required.Name;

    /// <summary>Empty when any value will do.</summary>
    private static IReadOnlyList<string> Allowed(TaskRun run, Requirement required)
    {
        if (required.Allowed is null)
            return [];
        if (run.Evaluator.Evaluate(required.Allowed, run.Scope).Data is ValueList list)
            return GoFormat.Words(list);
        var reference = ((ReferenceSource)required.Allowed).Expression.Text.Trim('{', '}', ' ');
        throw new SnabException(
            FailureKind.InvalidTemplate,
            $"the enum reference {reference} must resolve to a list",
            required.Span
        );
    }

    private static bool Supply(TaskSetup setup, Requirement required)
    {
        var (session, request) = (setup.SoFar.Session, setup.SoFar.Request);
        var isGoTask = request.Conventions.MixesVariablesAndEnvironment;
        // Where the environment is not among the variables, it still meets a requirement, and so does a dotenv file.
        if (!isGoTask && FindInEnvironment(setup, required.Name) is { } text)
        {
            setup.Give(required.Name, new Value(text, Marks.CallerText));
            return true;
        }
        if (!session.Options.AsksForVariables || session.Host.Prompter is not { } prompter)
            return false;
        lock (session.Prompting)
        {
            if (!session.Replies.TryGetValue(required.Name, out var reply))
            {
                var allowed = Allowed(setup.SoFar, required);
                var (kind, verb) = allowed.Count > 0 ? (QuestionKind.Select, "Select") : (QuestionKind.Input, "Enter");
                var answer = prompter.Ask(kind, $"{verb} value for {required.Name}", allowed);
                session.Replies[required.Name] = reply = new Value(answer, isGoTask ? Marks.None : Marks.CallerText);
            }
            setup.Give(required.Name, reply);
        }
        return true;
    }

    // The task's own dotenv files are in its folder.
    private static string? FindInEnvironment(TaskSetup setup, string name) =>
        setup.SoFar.Environment.Find(name)
        ?? new EnvironmentBuilder(setup.SoFar.Task.Dotenv.Count > 0 ? setup.SettleFolder() : setup.SoFar).FindInDotenv(
            name
        );
}
