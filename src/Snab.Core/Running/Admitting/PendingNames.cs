using Snab.Core.Notation;
using Snab.Core.Running.Binding;
using Snab.Core.Templates;

namespace Snab.Core.Running.Admitting;

/// <summary>The flags and args of a call that are not settled yet, and the variables that are made from them.</summary>
internal sealed class PendingNames
{
    private readonly HashSet<string> _inTemplates = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _exported = [];

    public PendingNames(TaskRequest request)
    {
        foreach (var bound in request.Values.All.Where(bound => bound.PendingWords is not null))
        {
            _inTemplates.Add(bound.Parameter.TemplateName);
            _exported.Add(bound.Parameter.ExportedName);
        }
        foreach (var variable in request.Task.AllVariables.Where(variable => !IsFree(variable)))
            _inTemplates.Add(variable.Name);
    }

    /// <summary>The call without the folders and environment that need them.</summary>
    public TaskRequest LeftOutOf(TaskRequest request)
    {
        var (task, origin) = (request.Task, request.Task.Origin);
        // The commands in a task's env run in its folder.
        var lacksFolder = AreIn(task.EffectiveDir?.Path);
        var env = task.Env.Where(entry => IsFree(entry) && !(lacksFolder && entry.Source is ShellSource));
        origin = origin with { Env = [.. origin.Env.Where(IsFree)], Dir = AreIn(origin.Dir?.Path) ? null : origin.Dir };
        TaskDefinition WithoutDir(TaskDefinition owner) =>
            owner with
            {
                Origin = origin,
                Dir = AreIn(owner.Dir) ? null : owner.Dir,
                Groups = [.. owner.Groups.Select(WithoutDir)],
            };
        return request.For(WithoutDir(task) with { Env = [.. env] });
    }

    private bool IsFree(Variable variable) => !variable.Source.Templates.Any(AreIn);

    private bool AreIn(TemplateText? text) =>
        text is not null
        && (
            Template.NamesIn(text).Any(use => _inTemplates.Contains(use.Name))
            || ShellNames.NamesIn(text.Text).Any(_exported.Contains)
        );
}
