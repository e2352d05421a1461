using Snab.Core.Templates;

namespace Snab.Core.Checking;

/// <summary>Parses every template that a task can render, and looks each name up in what will be in scope.</summary>
internal sealed class NameChecks(Bundle bundle, IEnumerable<TaskDefinition> tasks, List<Diagnostic> faults)
{
    private readonly HashSet<TaskOrigin> _checkedOrigins = new(ReferenceEqualityComparer.Instance);

    /// <summary>Also point out what works, but hardly as it was meant.</summary>
    public bool Warns { get; init; }

    public void Check(TaskDefinition task, IEnumerable<string> givenNames)
    {
        if (_checkedOrigins.Add(task.Origin))
            CheckOrigin(task.Origin);
        var scope = With(
            task.Origin.Variables.SelectMany(layer => layer).Aggregate(Root(task.Origin), With),
            givenNames
        );
        scope = With(scope, bundle.ParametersOf(task).Select(parameter => parameter.TemplateName));
        // A mere group's keys are rendered for its commands, and are checked with their names.
        if (task is { IsGroup: true, HasWork: false })
            Check(
                With(
                    scope,
                    task.GuardingGroups().SelectMany(group => group.Variables).Select(variable => variable.Name)
                ),
                [task.Brief, task.Summary, task.Hide]
            );
        else
            CheckTask(task, scope);
    }

    private Scope Root(TaskOrigin origin) => new(new BuiltinNames(bundle.Path, origin));

    private static Scope With(Scope scope, IEnumerable<string> names) =>
        names.Aggregate(scope, (outer, name) => outer.With(name, default(Value)));

    private Scope With(Scope scope, Variable variable) =>
        scope.With(variable.Name, new Value(Warns ? MemberChecks.KeysOf(variable.Source) : null));

    // What a file shares is rendered for each task, so it may use the names of any of them.
    private void CheckOrigin(TaskOrigin origin)
    {
        if (
            origin is { Env: [], Dotenv: [], Hooks: [], Dir: null }
            && origin.Variables.All(layer => layer.Count == 0)
            && bundle is { Flags: [], VersionScript: null }
        )
            return;
        var scope = With(
            Root(origin),
            tasks.SelectMany(bundle.ParametersOf).Select(parameter => parameter.TemplateName).Distinct()
        );
        scope = With(scope, origin.Requires.Select(required => required.Name));
        scope = Declare(scope, origin.Variables.SelectMany(layer => layer));
        scope = With(
            scope,
            tasks
                .SelectMany(task => task.Groups.Append(task))
                .SelectMany(task => task.Variables)
                .Select(variable => variable.Name)
                .Distinct()
        );
        Declare(scope, origin.Env, addsNames: false);
        Check(
            scope,
            [
                .. origin.Dotenv.Select(file => file.Path),
                origin.Dir?.Path,
                .. origin.Conventions.MixesVariablesAndEnvironment && origin.Outer is not null
                    ? []
                    : bundle.Output.Templates,
                Warns && ReferenceEquals(origin, bundle.Origin) ? bundle.VersionScript : null,
            ]
        );
        CheckParameters(bundle.Flags, scope);
        foreach (var hooks in origin.Hooks)
            CheckSteps(hooks.Steps, scope);
    }

    private void CheckParameters(IEnumerable<Parameter> parameters, Scope scope)
    {
        foreach (var parameter in parameters)
        {
            Check(scope, [parameter.CandidateScript, parameter.Check?.Message, .. parameter.Scripts]);
            if (
                Warns
                && parameter.Default?.SelectMany(NamesThatSeemUsed).FirstOrDefault(scope.Names.Contains) is { } name
            )
                faults.Add(
                    Diagnostic.Warning(
                        $"the default of {parameter.Display} is no template, so {{{{ {name} }}}} stays as it is written",
                        parameter.Span,
                        $"to fill it in, write value: {{sh: 'echo {{{{ {name} }}}}'}}"
                    )
                );
        }
    }

    private static IEnumerable<string> NamesThatSeemUsed(string text) =>
        Unless.Faulty(() => Template.NamesIn(new(text, default, TemplateRules.Strict)).Select(use => use.Name).ToList())
        ?? [];

    /// <summary>Returns the scope of the task's cmds, which has the reply to a group's question.</summary>
    private Scope CheckGroups(TaskDefinition task, Scope scope)
    {
        foreach (var group in task.Groups)
        {
            Check(scope, [group.Dir, group.Shell.Startup, .. group.Dotenv, .. group.Confirmations]);
            Check(scope, [.. group.Preconditions.SelectMany(one => new[] { one.Script, one.Message })]);
            CheckParameters(group.Flags, scope);
            CheckSteps(group.Deps, scope);
            CheckSteps(group.Hooks?.Steps ?? [], scope);
        }
        return task.Groups.Select(group => group.Question).OfType<Question>().Aggregate(scope, CheckQuestion);
    }

    private Scope CheckQuestion(Scope scope, Question question)
    {
        Check(scope, [question.Message]);
        Check(scope, new ListSource(question.Options));
        scope = With(scope, ["ANSWER"]);
        Check(scope, [question.Validate]);
        if (question.Answer is { } answer)
            CheckTask(answer, scope);
        return scope;
    }

    private void CheckTask(TaskDefinition task, Scope scope)
    {
        scope = With(scope, task.Requires.Select(requirement => requirement.Name));
        scope = Declare(scope, task.Groups.SelectMany(group => group.Variables).Concat(task.Variables));
        Declare(scope, task.Env, addsNames: false);
        Check(scope, [task.Brief, task.Summary, task.Hide, .. TaskTemplates.OfSettings(task)]);
        CheckSteps(task.Deps, scope);
        CheckParameters(task.Flags.Concat(task.Args), scope);
        scope = CheckGroups(task, scope);
        if (task.Question is { } question)
            scope = CheckQuestion(scope, question);
        Check(CheckSteps(task.Steps, scope), task.Log?.Messages);
    }

    private Scope CheckSteps(IEnumerable<Step> steps, Scope scope)
    {
        var deferred = steps.Where(step => step.IsDeferred).Reverse();
        foreach (var step in steps.Where(step => !step.IsDeferred).Concat(deferred))
        {
            var inner = step.For is { } loop ? With(scope, [loop.As, "KEY"]) : scope;
            Check(
                scope,
                step.For switch
                {
                    ListLoop list => list.Items,
                    MatrixLoop matrix => new MapSource(matrix.Rows),
                    _ => null,
                }
            );
            if (step.For is VariableLoop { Name: { IsLiteral: true, Rules: TemplateRules.Strict } name })
                Check(scope, new NameUse(name.Text, name.Span, IsLoose: true));
            Check(inner, [step.Script, step.If, step.Report, step.Call?.Name]);
            Declare(inner, step.Call?.Variables ?? []);
            if (step.Capture is { } captured)
                scope = scope.With(captured, new Value(Warns ? MemberChecks.Captured(null) : null));
        }
        return scope;
    }

    private Scope Declare(Scope scope, IEnumerable<Variable> variables, bool addsNames = true)
    {
        foreach (var variable in variables)
        {
            Check(scope, variable.Source);
            scope = addsNames ? With(scope, variable) : scope;
        }
        return scope;
    }

    private void Check(Scope scope, ValueSource? source) => Check(scope, [.. source?.Templates ?? []]);

    private void Check(Scope scope, ReadOnlySpan<TemplateText?> templates)
    {
        foreach (var template in templates)
        {
            if (template is not { IsLiteral: false })
                continue;
            try
            {
                var names = Template.NamesIn(template);
                foreach (var use in template.Rules == TemplateRules.Strict ? names : [])
                    Check(scope, use);
                if (Warns && template.Rules == TemplateRules.Strict)
                    faults.AddRange(MemberChecks.Of(template, scope));
            }
            catch (SnabException e)
            {
                faults.AddRange(e.Diagnostics);
            }
        }
    }

    private void Check(Scope scope, NameUse use)
    {
        var isKnownLoosely = use.IsLoose && TemplateNames.Resolve(use.Name, scope.Names) is not null;
        if (!scope.Names.Contains(use.Name) && !isKnownLoosely)
            faults.Add(TemplateNames.Unknown(use, scope.Names));
    }
}
