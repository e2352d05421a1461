using Snab.Core.Freshness;

namespace Snab.Core.Running.Explaining;

internal enum Verdict
{
    Run,
    Restore,

    /// <summary>What happens turns on what the tasks before this one will do.</summary>
    MayRun,

    /// <summary>A service would be started.</summary>
    Start,
    UpToDate,
    Skip,
    Fail,
}

internal sealed record TaskForecast(string Task, string Label, Verdict Verdict, IReadOnlyList<Reason> Reasons)
{
    /// <summary>Null for a task without <c>cache</c>.</summary>
    public string? Key { get; init; }

    public IEnumerable<KeyPart> KeyParts { get; init; } = [];

    public bool MayWork => Verdict is Verdict.Run or Verdict.Restore or Verdict.MayRun;
}
