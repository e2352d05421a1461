using Snab.Core.Running.Binding;
using Snab.Core.Running.Preparing;
using Snab.Core.Templates.Go;

namespace Snab.Core.Running.Admitting;

/// <summary>Asks the commands of <c>value: {sh: …}</c> and <c>choices: {sh: …}</c>. Each sees the values before it.</summary>
internal static class ComputedValues
{
    public static TaskRequest Settle(Session session, TaskRequest request, Stopping stop = default)
    {
        if (!request.Values.ArePending || !Gates.IsForThisSystem(request.Task))
            return request;
        for (var i = 0; i < request.Values.All.Count; i++)
        {
            List<BoundValue> all = [.. request.Values.All];
            if (all[i].PendingWords is not { } words)
                continue;
            all[i] = Settle(all[i], words, script => Output(session, request, all[i].Parameter, script, stop));
            request = request with { Values = new BoundValues(all, request.Values.ExtraWords) };
        }
        return request;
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
        var setup = new TaskSetup(session, new PendingNames(request).LeftOutOf(SeenByOwner(parameter, request)), stop);
        var run = setup.SettleEnvironment(setup.Preview().Scope);
        var variable = new Variable(parameter.Name, new ShellSource(script), script.Span)
        {
            IsSecret = parameter.IsSecret,
            RunsInTaskFolder = Directory.Exists(run.Folder),
        };
        return GoFormat.Plain(run.Evaluator.Evaluate(variable, run.Scope).Data);
    }

    // A flag of the file or of a group means the same for every command.
    private static TaskRequest SeenByOwner(Parameter parameter, TaskRequest request)
    {
        bool Owns(TaskDefinition task) => task.Flags.Concat(task.Args).Any(own => ReferenceEquals(own, parameter));
        return Owns(request.Task) ? request : request.SeenFrom(request.Task.Groups.FirstOrDefault(Owns));
    }
}
