using Snab.Core.Running.Binding;
using Snab.Core.Templates;

namespace Snab.Core.Running.Preparing;

/// <summary>
/// Takes a call through its stages: names, folder, environment. A variable waits until it is used, and then sees the
/// stages that are settled by that time. So one that <c>dir</c> itself needs runs in the default folder.
/// </summary>
internal sealed class TaskSetup
{
    private readonly Session _session;
    private readonly TaskRequest _request;
    private readonly VariableCommands _variables;
    private readonly TaskEnvironment _ofParameters;
    private TaskNames _names;
    private TaskFolder? _folder;

    /// <param name="runsCommands">False leaves every <c>sh</c> variable empty, for listings.</param>
    /// <param name="outer">A scope to start from, in place of the file's.</param>
    public TaskSetup(Session session, TaskRequest request, Stopping stop, bool runsCommands = true, Scope? outer = null)
    {
        (_session, _request) = (session, request);
        _variables = new VariableCommands(() => SoFar, stop, runsCommands);
        var ofRoot = RootValues.For(session, request, stop, runsCommands);
        _ofParameters = ofRoot?.Environment ?? TaskEnvironment.OfParameters(request.Values);
        foreach (var bound in request.Values.All)
        {
            session.Secrets.Note(bound.Value);
            session.CallerTexts.Note(bound.Value);
        }
        var builtins = SpecialNames.ScopeOf(session, request.Task.Origin, () => SoFar);
        SoFar = Settled(ofRoot?.AddTo(builtins) ?? builtins, _ofParameters);
        _names = TaskNames.Of(SoFar, outer);
        SoFar = Settled(_names.All, _ofParameters);
    }

    public TaskRun SoFar { get; private set; } = null!;

    /// <summary>The task as far as it can be settled without running the commands of variables.</summary>
    public static TaskRun WithoutRunning(Session session, TaskRequest request)
    {
        var setup = new TaskSetup(session, request, default, runsCommands: false);
        return Unless.TemplateFails(() => setup.SettleEnvironment(setup.Preview().Scope)) ?? setup.SoFar;
    }

    /// <summary>Adds a name as a call would have given it, so that the task's own variables see it.</summary>
    public void Give(string name, Value value)
    {
        _names = _names.WithGiven(name, value);
        SoFar = Settled(_names.All, SoFar.Environment);
    }

    /// <param name="known">The folder, when an earlier setup of the same call has found it.</param>
    public TaskRun SettleFolder(TaskFolder? known = null)
    {
        _folder ??= known ?? SoFar.Files.Paths.FolderOf(_request.Task);
        return SoFar = Settled(SoFar.Scope, SoFar.Environment);
    }

    /// <summary>The task for a listing, in which a faulty <c>dir</c> does not matter.</summary>
    public TaskRun Preview() => Unless.TemplateFails(() => SettleFolder()) ?? SoFar;

    /// <summary>Settles the folder and the environment, and every variable where the format does that up front.</summary>
    public TaskRun Prepare()
    {
        SettleFolder();
        if (_request.Conventions.EvaluatesUpFront)
            SoFar.Scope.ForceAll();
        return SettleEnvironment(SoFar.Scope);
    }

    /// <summary>Works the environment out anew. Each entry sees those before it.</summary>
    public TaskRun SettleEnvironment(Scope scope)
    {
        SoFar = Settled(scope, _ofParameters);
        foreach (var environment in new EnvironmentBuilder(SoFar, _names.FileDotenv).Steps())
            SoFar = Settled(scope, environment);
        return SoFar;
    }

    private TaskRun Settled(Scope scope, TaskEnvironment environment)
    {
        var folder = _folder ?? TaskFolder.DefaultOf(_request.Task);
        var files = new TaskFiles(
            _request.Task,
            new TaskPaths(scope, folder, environment),
            _session.Options.StateFolder
        );
        return new TaskRun(new TaskShell(_session, _request, folder, environment), scope, files, _variables);
    }
}
