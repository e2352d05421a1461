using Snab.Core.Running.Binding;
using Snab.Core.Running.Preparing;
using Snab.Core.Templates;
using Snab.Core.Templates.Go;

namespace Snab.Core.Running.Admitting;

/// <summary>Asks the commands of <c>value: {sh: …}</c>, <c>choices: {sh: …}</c> and <c>check</c>. Each sees the values before it.</summary>
internal static class ComputedValues
{
    public static TaskRequest Settle(Session session, TaskRequest request, Stopping stop = default)
    {
        if (!request.Values.ArePending || !Gates.IsForThisSystem(request.Task))
            return request;
        for (var i = 0; i < request.Values.All.Count; i++)
        {
            if (request.Values.All[i] is not { PendingWords: { } words, Parameter: var parameter } pending)
                continue;
            var bound = Settle(pending, words, script => Output(session, request, parameter, script, stop));
            foreach (var item in parameter.Check is null ? [] : bound.Value.Data as ValueList ?? [bound.Value.Data])
            {
                // It stays pending, so that no folder or variable is made from it before it has passed.
                var alone = pending with { Value = bound.Value with { Data = item } };
                if (item is not null)
                    Check(SetUp(session, With(request, alone), parameter, stop), alone, stop);
            }
            request = With(request, bound);
        }
        return request;
    }

    private static TaskRequest With(TaskRequest request, BoundValue bound)
    {
        var all = request.Values.All.Select(old => ReferenceEquals(old.Parameter, bound.Parameter) ? bound : old);
        return request with { Values = new BoundValues([.. all], request.Values.ExtraWords) };
    }

    private static void Check(TaskRun run, BoundValue item, Stopping stop)
    {
        var (script, message) = item.Parameter.Check!;
        var shell = Directory.Exists(run.Folder)
            ? run.Shell
            : run.Shell with
            {
                Folder = TaskFolder.DefaultOf(run.Task),
            };
        if (shell.Succeeds(script, run.Scope, stop))
            return;
        var shown = item.Value.Marks.HasFlag(Marks.Secret) ? Piece.Mask : GoFormat.Plain(item.Value.Data);
        throw new Misuse(
            $"invalid value '{shown}' for {item.Parameter.Display}{(item.IsGiven ? "" : " (its default)")}",
            message is null ? $"`{run.Show(script).Trim()}` failed" : run.Show(message).TrimEnd()
        );
    }

    private static BoundValue Settle(BoundValue bound, IReadOnlyList<string> words, Func<TemplateText, string> outputOf)
    {
        var parameter = bound.Parameter;
        if (!bound.IsGiven && parameter.DefaultScript is { } defaultScript)
            words = WordsIn(outputOf(defaultScript).TrimEnd('\r', '\n'), parameter);
        var choices = parameter.Choices;
        if (words.Count > 0 && parameter.ChoicesScript is { } choicesScript)
        {
            // What follows a tab describes the choice, as in `complete`.
            choices = [.. Lines(outputOf(choicesScript)).Select(line => line.Split('\t')[0])];
            if (choices.Count == 0)
                throw new SnabException(
                    FailureKind.Usage,
                    $"{parameter.Display} has no choices, so no value will do",
                    choicesScript.Span,
                    "check what this command prints"
                );
        }
        var known = parameter with
        {
            Choices = choices,
            ChoicesScript = null,
            DefaultScript = null,
            Check = null,
            IsSecret = bound.Value.Marks.HasFlag(Marks.Secret),
        };
        return ParameterBinder.Check(known, words, bound.IsGiven) with { Parameter = parameter };
    }

    private static string[] WordsIn(string output, Parameter parameter) =>
        parameter.IsMultiple || output == "" ? Lines(output) : [output];

    private static string[] Lines(string text) => text.Split(['\n', '\r'], StringSplitOptions.RemoveEmptyEntries);

    private static string Output(
        Session session,
        TaskRequest request,
        Parameter parameter,
        TemplateText script,
        Stopping stop
    )
    {
        var run = SetUp(session, request, parameter, stop);
        var variable = new Variable(parameter.Name, new ShellSource(script), script.Span)
        {
            IsSecret = parameter.IsSecret,
            RunsInTaskFolder = Directory.Exists(run.Folder),
        };
        return GoFormat.Plain(run.Evaluator.Evaluate(variable, run.Scope).Data);
    }

    private static TaskRun SetUp(Session session, TaskRequest request, Parameter parameter, Stopping stop)
    {
        var setup = new TaskSetup(
            session,
            new PendingNames(request).LeftOutOf(SeenByOwner(session.Bundle, parameter, request)),
            stop
        );
        return setup.SettleEnvironment(setup.Preview().Scope);
    }

    // A flag of the file or of a group means the same for every command.
    private static TaskRequest SeenByOwner(Bundle bundle, Parameter parameter, TaskRequest request)
    {
        if (bundle.Members.Count > 0 && bundle.Flags.Any(flag => ReferenceEquals(flag, parameter)))
        {
            var dir = bundle.Origin.Dir is null ? TemplateText.Literal(bundle.Folder) : null;
            return request.For(bundle.BareTask(request.Task.Name) with { Dir = dir });
        }
        bool Owns(TaskDefinition task) => task.Flags.Concat(task.Args).Any(own => ReferenceEquals(own, parameter));
        return Owns(request.Task) ? request : request.SeenFrom(request.Task.Groups.FirstOrDefault(Owns));
    }
}
