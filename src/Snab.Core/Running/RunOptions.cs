namespace Snab.Core.Running;

/// <summary>What the caller asked of a whole run.</summary>
internal sealed record RunOptions
{
    public bool Dry { get; init; }
    public bool Force { get; init; }

    /// <summary><c>--no-cache</c>: a task with <c>cache</c> runs, and no store is read or written.</summary>
    public bool SkipsCache { get; init; }

    /// <summary>Not even a task's folder may be made.</summary>
    public bool OnlyLooks { get; init; }

    public bool IsAudit { get; init; }

    /// <summary>The tasks are only described.</summary>
    public bool IsListing { get; init; }

    public bool Silent { get; init; }
    public int Verbosity { get; init; }
    public bool AssumeYes { get; init; }
    public bool Parallel { get; init; }
    public bool FailFast { get; init; }
    public bool KeepGoing { get; init; }

    /// <summary>How many tasks may run their cmds at once; 0 for any number.</summary>
    public int Concurrency { get; init; }

    /// <summary>The limit for the tasks of an <c>each</c> and all that they lead to.</summary>
    public int MemberConcurrency { get; init; } = Environment.ProcessorCount;

    /// <summary>The tasks of an <c>each</c> get more threads than slots, since some threads only wait for a dependency.</summary>
    public int MemberThreads => MemberConcurrency == 1 ? 1 : (int)Math.Min(MemberConcurrency * 4L, int.MaxValue);

    /// <summary>The named tasks are those of <c>--each</c>.</summary>
    public bool RunsEachMember { get; init; }

    /// <summary>The commit of <c>--since</c>.</summary>
    public string? Since { get; init; }

    /// <summary>Ask for the variables in <c>requires</c> that are missing.</summary>
    public bool AsksForVariables { get; init; }

    public bool PausesBeforeCommands { get; init; }
    public OutputSettings Output { get; init; } = OutputSettings.Default;

    /// <summary>Replaces the bundle's folder for freshness state.</summary>
    public string? StateFolder { get; init; }

    /// <summary>The <c>NAME=value</c> words.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Variables { get; init; } = [];

    /// <summary><c>--no-deps</c>: no task's <c>deps</c> run.</summary>
    public bool SkipsDependencies { get; init; }

    /// <summary>The values of <c>--set</c>, which replace variables and stay text.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Overrides { get; init; } = [];

    /// <summary>The words after <c>--</c>.</summary>
    public IReadOnlyList<string> CliArguments { get; init; } = [];

    public IReadOnlyList<string> ChangedFiles { get; init; } = [];

    /// <summary><see cref="Force"/> does not reach dependencies and called tasks.</summary>
    public bool ForcesOnlyNamedTasks { get; init; }

    /// <summary>A Taskfile's <c>env</c> and <c>dotenv</c> replace what snab was started with.</summary>
    public bool EnvOverridesSystem { get; init; }

    public bool IsOffline { get; init; }

    /// <summary>Whether snab was started with this variable, and that wins over a file's.</summary>
    public bool LeavesToSystem(string name) =>
        !EnvOverridesSystem && Environment.GetEnvironmentVariable(name) is not null;
}
