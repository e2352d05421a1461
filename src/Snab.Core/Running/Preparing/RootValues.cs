using Snab.Core.Freshness;
using Snab.Core.Processes;
using Snab.Core.Running.Binding;
using Snab.Core.Templates;
using Snab.Core.Templates.Functions;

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

    /// <summary>The root's environment, and those of its variables and of <c>--set</c> that the task or its file mentions.</summary>
    public IEnumerable<Input> InputsOf(TaskRun run)
    {
        foreach (var (name, text) in Environment.Changes.OrderBy(change => change.Key, StringComparer.Ordinal))
        {
            if (!ProcessContext.IsRunValue(name))
                yield return new(InputKind.Env, name, text ?? "");
        }
        var ofFile = run.Task.Origin.Variables.SelectMany(layer => layer).Concat(run.Task.Origin.Env);
        var mentioned = TemplateNames.AllIn(
            TaskTemplates.Of(run.Task).Concat(ofFile.SelectMany(variable => variable.Source.Templates))
        );
        var given = root
            .Task.AllVariables.Select(variable => variable.Name)
            .Union(run.Session.Options.Overrides.Select(one => one.Key));
        foreach (var name in given.Where(name => mentioned?.Contains(name) != false))
            yield return new(InputKind.Variable, name, LogicFunctions.Identity(run.Scope.Find(name)?.Data));
    }

    private Marks MarksOf(string name, string text) =>
        (Environment.CallerValues.ContainsKey(name) ? Marks.CallerText : Marks.None)
        | (root.Session.Secrets.All().Exists(text.Contains) ? Marks.Secret : Marks.None);
}
