using Snab.Core.Running.Binding;
using Snab.Core.Templates;

namespace Snab.Core.Running.Preparing;

/// <summary>What a workspace's root gives a member's Taskfile. It is worked out by the root's rules, and comes before all of the Taskfile's own.</summary>
internal sealed class RootValues(TaskRun root)
{
    public TaskEnvironment Environment => root.Environment;

    /// <summary>Null for any other task, since a Snabfile has its includers' values among its own.</summary>
    public static RootValues? For(Session session, TaskRequest request, Stopping stop, bool runsCommands)
    {
        if (request.Task.Origin is not { Member: not null, Conventions.MixesVariablesAndEnvironment: true })
            return null;
        var standIn = request.For(session.Bundle.BareTask(request.Task.Name));
        return new(
            runsCommands ? new TaskSetup(session, standIn, stop).Prepare() : TaskSetup.WithoutRunning(session, standIn)
        );
    }

    /// <summary>In a Taskfile the environment is among the variables.</summary>
    public Scope AddTo(Scope scope)
    {
        foreach (var (name, text) in Environment.Changes)
            scope = scope.With(name, new Value(text, MarksOf(name, text ?? "")));
        foreach (var variable in root.Task.AllVariables)
            scope = scope.With(variable.Name, () =>
                Unless.TemplateFails(() => root.Scope.Find(variable.Name)) ?? default
            );
        return scope;
    }

    private Marks MarksOf(string name, string text) =>
        (Environment.CallerValues.ContainsKey(name) ? Marks.CallerText : Marks.None)
        | (root.Session.Secrets.All().Exists(text.Contains) ? Marks.Secret : Marks.None);
}
