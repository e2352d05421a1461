using Snab.Core.Templates;

namespace Snab.Core.Checking;

/// <summary>Parses every template that a task can render, and looks each name up in what will be in scope.</summary>
internal sealed class NameChecks(Bundle bundle, IEnumerable<TaskDefinition> tasks, List<Diagnostic> faults)
{
    private readonly HashSet<TaskOrigin> _checkedOrigins = new(ReferenceEqualityComparer.Instance);

    public void Check(TaskDefinition task, IEnumerable<string> givenNames)
    {
        if (_checkedOrigins.Add(task.Origin))
            CheckOrigin(task.Origin);
        var scope = With(
            Root(task.Origin),
            task.Origin.Variables.SelectMany(layer => layer).Select(variable => variable.Name).Concat(givenNames)
        );
        var parameters = task.Flags.Concat(task.Args).Concat(bundle.Tasks.InheritedFlags(task)).Concat(bundle.Flags);
        CheckTask(task, With(scope, parameters.Select(parameter => parameter.TemplateName)));
    }

    private Scope Root(TaskOrigin origin) => new(new BuiltinNames(bundle.Path, origin));

    private static Scope With(Scope scope, IEnumerable<string> names) =>
        names.Aggregate(scope, (outer, name) => outer.With(name, default(Value)));

    // What a file shares is rendered for each task, so it may use the names of any of them.
    private void CheckOrigin(TaskOrigin origin)
    {
        if (
            origin is { Env: [], Dotenv: [], Hooks: [] }
            && origin.Variables.All(layer => layer.Count == 0)
            && bundle.Flags.Count == 0
        )
            return;
        var scope = With(
            Root(origin),
            tasks
                .SelectMany(task => task.Flags.Concat(task.Args))
                .Concat(bundle.Flags)
                .Select(parameter => parameter.TemplateName)
                .Distinct()
        );
        scope = Declare(scope, origin.Variables.SelectMany(layer => layer));
        scope = With(scope, tasks.SelectMany(task => task.Variables).Select(variable => variable.Name).Distinct());
        Declare(scope, origin.Env, addsNames: false);
        Check(
            scope,
            [
                .. origin.Dotenv.Select(file => file.Path),
                .. bundle.Flags.Select(flag => flag.CandidateScript),
                bundle.Output.GroupBegin,
                bundle.Output.GroupEnd,
            ]
        );
        foreach (var hooks in origin.Hooks)
            CheckSteps(hooks.Setup.Concat(hooks.Teardown), scope);
    }

    private void CheckTask(TaskDefinition task, Scope scope)
    {
        scope = Declare(With(scope, task.Requires.Select(requirement => requirement.Name)), task.Variables);
        Declare(scope, task.Env, addsNames: false);
        var rules = task.Freshness;
        Check(
            scope,
            [
                task.Brief,
                task.Summary,
                task.Label,
                task.Prefix,
                task.Hide,
                task.Dir,
                task.If,
                task.Shell.Startup,
                rules.Method,
            ]
        );
        Check(
            scope,
            [
                .. task.Dotenv,
                .. task.Confirmations,
                .. rules.Status,
                .. rules.Sources.Concat(rules.Generates).Select(pattern => pattern.Glob),
            ]
        );
        Check(
            scope,
            [
                .. task.Flags.Concat(task.Args).Select(parameter => parameter.CandidateScript),
                .. task.Preconditions.SelectMany(p => new[] { p.Script, p.Message }),
            ]
        );
        foreach (var requirement in task.Requires)
            Check(scope, requirement.Allowed);
        CheckSteps(task.Deps, scope);
        if (task.Question is { } question)
        {
            Check(scope, [question.Message]);
            Check(scope, new ListSource(question.Options));
            scope = With(scope, ["ANSWER"]);
            Check(scope, [question.Validate]);
            if (question.Answer is { } answer)
                CheckTask(answer, scope);
        }
        scope = CheckSteps(task.Steps, scope);
        if (task.Log is { } log)
            Check(scope, [log.Start, log.Success, log.Error, .. log.ErrorsByCode.Select(entry => entry.Message)]);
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
                scope = With(scope, [captured]);
        }
        return scope;
    }

    private Scope Declare(Scope scope, IEnumerable<Variable> variables, bool addsNames = true)
    {
        foreach (var variable in variables)
        {
            Check(scope, variable.Source);
            scope = addsNames ? scope.With(variable.Name, default(Value)) : scope;
        }
        return scope;
    }

    private void Check(Scope scope, ValueSource? source)
    {
        Check(
            scope,
            [(source as TextSource)?.Text ?? (source as ShellSource)?.Script ?? (source as ReferenceSource)?.Expression]
        );
        foreach (var part in source?.Parts ?? [])
            Check(scope, part);
    }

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
