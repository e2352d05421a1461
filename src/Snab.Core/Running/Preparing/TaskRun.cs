using Snab.Core.Freshness;
using Snab.Core.Running.Binding;
using Snab.Core.Running.Output;
using Snab.Core.Templates;

namespace Snab.Core.Running.Preparing;

/// <summary>One call of a task, with what <see cref="TaskSetup"/> has settled for it.</summary>
internal sealed record TaskRun(TaskShell Shell, Scope Scope, TaskFiles Files, VariableCommands Variables)
{
    private string? _label;

    public Session Session => Shell.Session;

    public TaskRequest Request => Shell.Request;

    public TaskDefinition Task => Request.Task;

    public string Folder => Shell.Folder.Path;

    public TaskEnvironment Environment => Shell.Environment;

    public ValueEvaluator Evaluator => Variables.Evaluator;

    public bool IsForced => Session.Options.Force && (Request.Caller is null || !Session.Options.ForcesOnlyNamedTasks);

    public TaskIdentity Identity => field ??= new(this);

    public string Label =>
        _label ??= Task.Label is { } label && Show(label) is not "" and var text ? text : Request.Name;

    public CallInfo Call => new(Identity.Key, Request.Name, Label);

    public string Prefix =>
        (Task.Prefix is { } prefix ? Show(prefix) : null) switch
        {
            null or "" when Request.Conventions.PrintsAsGoTask => Task.Name,
            var text => text ?? Request.Name,
        };

    /// <summary>Has the name in the label's place where the label is faulty, or could run a variable's command before its turn.</summary>
    public CallInfo CallSoFar()
    {
        var mayRunCommands =
            _label is null
            && Task.Label is { IsLiteral: false }
            && !Request.Conventions.EvaluatesUpFront
            && Task.HasCommandVariables;
        return new(
            Identity.Key,
            Request.Name,
            (mayRunCommands ? null : Unless.TemplateFails(() => Label)) ?? Request.Name
        );
    }

    /// <summary>The texts around its output. They may be a root Snabfile's, with a name that a Taskfile lacks.</summary>
    public OutputLabels LabelsFor(OutputRouter router) =>
        router.LabelsOf(
            Request,
            () => Prefix,
            text =>
                Show(text, text.Rules == TemplateRules.Strict ? Scope.With("taskName", new Value(Task.Name)) : Scope)
        );

    /// <summary>Null when the globs are faulty. A task without <c>sources</c> never needs them, so that is no error.</summary>
    public OutputTree? OutputsIfSound() => Unless.Faulty(() => Files.Generates.Tree(Identity.Project.Folder));

    public List<OutputFile> ScanOutputs(TaskState? last) =>
        OutputFile.Scan(Files.Generates, Identity.Project, Identity.CacheKey, last);

    public string Render(TemplateText text) => Template.Render(text, Scope).Text;

    /// <summary>Rendered for people to read, with secrets masked.</summary>
    public string Show(TemplateText text, Scope? scope = null) =>
        Session.Secrets.Marked(Template.Render(text, scope ?? Scope)).MaskedText;

    /// <summary>The same task with one more name, such as captured output or an answer.</summary>
    public TaskRun With(string name, Value value)
    {
        Session.CallerTexts.Note(value);
        return this with { Scope = Scope.With(name, value) };
    }

    /// <summary>With <c>EXIT_CODE</c>, when the failure has one.</summary>
    public TaskRun After(Exception? failure) =>
        failure is SnabException { ExitCode: { } code }
            ? With("EXIT_CODE", new Value(Request.Conventions.TypesValuesAsGoTask ? $"{code}" : (long)code))
            : this;
}
