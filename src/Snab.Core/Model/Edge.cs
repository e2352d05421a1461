namespace Snab.Core.Model;

/// <summary>In the order in which a run comes to them.</summary>
internal enum EdgeKind
{
    Setup,
    GroupDependency,
    Dependency,
    Call,
    Teardown,
}

/// <summary>A step by which a task leads to another task.</summary>
/// <param name="Group">The group that has the step. Null for the task's own steps, and for the hooks of its files.</param>
internal sealed record Edge(EdgeKind Kind, Step Step, TaskDefinition From, TaskDefinition? Group = null)
{
    public TaskCall Call => Step.Call!;

    public bool IsDependency => Kind is EdgeKind.GroupDependency or EdgeKind.Dependency;

    public bool IsHook => Kind is EdgeKind.Setup or EdgeKind.Teardown;

    public bool IsSetupOfMember =>
        Kind == EdgeKind.Setup && From.Origin.MemberHooks.Any(hooks => hooks.Setup.Contains(Step));
}
