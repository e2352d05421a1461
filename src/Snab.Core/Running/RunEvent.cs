using Snab.Core.Freshness;

namespace Snab.Core.Running;

/// <summary>Says which call an event or a failure is about.</summary>
/// <param name="Identity">Tells calls apart. It holds their values, so it is never shown.</param>
/// <param name="Task">The name by which the task was reached.</param>
internal sealed record CallInfo(string Identity, string Task, string Label);

/// <summary>Something that a host may tell the user. Secrets in its texts are already masked.</summary>
internal abstract record RunEvent;

internal sealed record TaskStarted(CallInfo Call) : RunEvent;

internal sealed record TaskEnded(CallInfo Call, TimeSpan Elapsed, Exception? Failure) : RunEvent;

/// <param name="Name">The label, or under prefixed output the prefix.</param>
/// <param name="IsSilent">The file or the caller asked not to hear of such tasks.</param>
/// <param name="WasNamed">The caller named this task.</param>
internal sealed record TaskUpToDate(CallInfo Call, string Name, bool IsSilent, bool WasNamed) : RunEvent;

/// <summary>A task that could have been up to date is about to run.</summary>
internal sealed record TaskStale(CallInfo Call, IReadOnlyList<Reason> Reasons) : RunEvent;

/// <summary>A stored result has taken the place of a task's cmds.</summary>
internal sealed record TaskRestored(CallInfo Call) : RunEvent;

internal sealed record ServiceReady(CallInfo Call, TimeSpan Elapsed) : RunEvent;

internal sealed record CommandStarted(CallInfo Call, string Command, bool IsSilent) : RunEvent;

internal sealed record CommandEnded(CallInfo Call, TimeSpan Elapsed) : RunEvent;

/// <summary>The outcome of a cmd with <c>report</c>.</summary>
internal sealed record Outcome(string Label, bool Succeeded) : RunEvent;

/// <summary>A line in the file's own words, such as a <c>log</c> message.</summary>
internal sealed record Message(string Text) : RunEvent;

/// <summary>A line in snab's words.</summary>
/// <param name="Level">How many times <c>-v</c> must be given for the line to show.</param>
internal sealed record Notice(string Text, int Level = 0) : RunEvent;
