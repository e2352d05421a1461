using Snab.Core.Running.Skipping;

namespace Snab.Core.Running.Explaining;

/// <summary>What has come of one call, or of several in a row.</summary>
internal sealed record Visit
{
    public ReachedTask? Task { get; init; }

    public List<DependencyCall> Dependencies { get; init; } = [];

    /// <summary>The places in the forecast of the services that a dependant would need.</summary>
    public List<int> Services { get; init; } = [];

    /// <summary>The task, or one that it reaches, may run cmds or restore files.</summary>
    public bool MayWork { get; init; }

    /// <summary>The label of a task whose failure stops the caller.</summary>
    public string? Failed { get; init; }

    public Visit Then(Visit next) =>
        new()
        {
            Dependencies = [.. Dependencies, .. next.Dependencies],
            Services = [.. Services.Union(next.Services)],
            MayWork = MayWork || next.MayWork,
            Failed = Failed ?? next.Failed,
        };
}
