using Snab.Core.Freshness;

namespace Snab.Core.Running.Explaining;

internal enum Verdict
{
    Run,
    Restore,

    /// <summary>What happens turns on what the tasks before this one will do.</summary>
    MayRun,
    UpToDate,
    Skip,
    Fail,
}

internal sealed record TaskForecast(string Task, string Label, Verdict Verdict, IReadOnlyList<Reason> Reasons)
{
    public bool MayWork => Verdict is Verdict.Run or Verdict.Restore or Verdict.MayRun;
}
