using Snab.Core.Running.Binding;
using Snab.Core.Running.Preparing;
using Snab.Core.Templates;
using Snab.Core.Templates.Go;

namespace Snab.Core.Running.Resolving;

/// <summary>Turns a task's call to another into a request.</summary>
internal static class Calls
{
    /// <summary>The request that a step makes, with its variables worked out in the caller's scope.</summary>
    public static TaskRequest Resolve(Step step, TaskRun caller, Scope scope, bool isDependency = false)
    {
        var (call, bundle) = (step.Call!, caller.Session.Bundle);
        var rendered = Template.Render(call.Name, scope);
        var name = rendered.Text;
        var match = bundle.Edges.Find(name, call, caller.Task)
            ?? throw new SnabException(
                FailureKind.UnknownTask,
                $"Task \"{call.WholeName(name)}\" does not exist",
                call.Name.Span,
                Suggestion.DidYouMean(name, bundle.Tasks.PublicNames)
            );

        var variables = new CallVariables(caller, scope, match).Of(call);
        return new TaskRequest(match, Bind(match.Task, variables, caller, step))
        {
            Variables = variables,
            NameMarks = rendered.Marks,
            Caller = caller.Request,
            IsDependency = isDependency,
            IsUnderEach = step.IsOneOfEach || caller.Request.IsUnderEach,
            IsSilent = step.Silent == true,
        };
    }

    private static BoundValues Bind(
        TaskDefinition task,
        List<KeyValuePair<string, Value>> variables,
        TaskRun caller,
        Step step
    )
    {
        var parameters = caller.Session.Bundle.ParametersOf(task);
        if (parameters.Count == 0)
            return BoundValues.None;
        Value? For(Parameter parameter)
        {
            var value = variables.FindLast(variable => parameter.IsFilledBy(variable.Key)).Value;
            // An unset value that a Taskfile's template passes on arrives as empty text.
            var takesEmptyText = parameter is { Type: ParameterType.String, IsMultiple: false, Choices: [] };
            return value.Data is null || (value.Data is "" && !takesEmptyText) ? null : value;
        }

        var callers = caller.Request.Callers.Prepend(caller.Request);
        var binder = new ParameterBinder
        {
            Given = parameter => For(parameter) is { } value ? WordsFor(parameter, value) : null,
            Task = task,
            IsSecret = parameter => For(parameter)?.Marks.HasFlag(Marks.Secret) == true,
            Settled = parameter =>
                callers.Select(one => one.Values.Of(parameter)).FirstOrDefault(bound => bound is not null),
        };
        try
        {
            return binder.Bind(parameters, []);
        }
        catch (SnabException e)
        {
            Diagnostic InCall(Diagnostic fault) =>
                new($"in the call to '{task.Name}': {fault.Message}", step.Span, fault.Hint);
            throw new SnabException(e.Kind, [.. e.Diagnostics.Select(InCall)]);
        }
    }

    private static IReadOnlyList<string> WordsFor(Parameter parameter, Value value) =>
        parameter.IsMultiple ? GoFormat.Words(value.Data) : [GoFormat.Plain(value.Data)];
}
