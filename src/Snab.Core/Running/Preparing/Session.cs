using Snab.Core.Processes;
using Snab.Core.Results;
using Snab.Core.Running.Output;
using Snab.Core.Running.Scheduling;

namespace Snab.Core.Running.Preparing;

/// <summary>What the tasks of one run share.</summary>
internal sealed class Session(Bundle bundle, RunOptions options, IRunHost host)
{
    private readonly Dictionary<string, Lazy<string>> _outputs = [];
    private readonly List<ProcessTree> _trees = [];
    private Session? _outer;
    private int _writes;

    /// <summary>Another run will follow, and <see cref="EndJobs"/> will make room for it.</summary>
    public bool IsWatched { get; init; }

    public Bundle Bundle => bundle;

    public RunOptions Options => options;

    public IRunHost Host => host;

    public string StateFolder => options.StateFolder ?? Path.Join(bundle.Folder, bundle.StateFolder);

    public OutputRouter Output { get; } = new(host, options.Output);

    public Slots Slots { get; } = new(options.Concurrency, options.MemberConcurrency);

    /// <summary>Null unless somebody wants to hear what came of each task.</summary>
    public RunLog? Log { get; set; }

    public Secrets Secrets { get; private init; } = new();
    public CallerTexts CallerTexts { get; private init; } = new();
    public Recordings Recordings { get; } = new();

    public ResultStores Results
    {
        get
        {
            lock (_outputs)
                return field ??= new(() => StateFolder, text => host.Report(new Notice(text)));
        }
    }

    /// <summary>Held while the user is asked something, so that parallel tasks take turns.</summary>
    public Lock Prompting { get; } = new();

    /// <summary>The replies to questions for required variables and of groups, so that each is asked once.</summary>
    public Dictionary<string, Value> Replies { get; } = [];

    /// <summary>Counts the cmds that have ended. What was read of the files holds while this number stays the same.</summary>
    public int Writes => _outer?.Writes ?? Volatile.Read(ref _writes);

    public void NoteWrite() => Interlocked.Increment(ref _writes);

    /// <summary>A session that knows what the run has worked out. The run learns only the secrets that the look ahead meets.</summary>
    public Session ForLookingAhead() =>
        new(bundle, options with { OnlyLooks = true }, new QuietHost())
        {
            Secrets = Secrets,
            CallerTexts = CallerTexts,
            _outer = this,
        };

    public void NoteStart(ProcessTree tree)
    {
        if (!IsWatched)
            return;
        lock (_trees)
            _trees.Add(tree);
    }

    /// <summary>Ends what the cmds of a watched run have left in the background.</summary>
    public void EndJobs()
    {
        Output.CloseJobs(ends: true);
        _trees.ForEach(tree => tree.End(includesDaemons: false));
    }

    /// <summary>Null until <see cref="OutputOnce"/> has the output for this key.</summary>
    public string? KnownOutput(string key)
    {
        lock (_outputs)
        {
            if (_outputs.GetValueOrDefault(key) is { IsValueCreated: true } output)
                return output.Value;
        }
        return _outer?.KnownOutput(key);
    }

    /// <summary>Does the work once for each key. Whoever comes later shares its outcome.</summary>
    public void Once(string key, Action work) => OutputOnce(key, () =>
        {
            work();
            return "";
        });

    /// <summary>Runs a variable's command once for each key, however many tasks want it.</summary>
    public string OutputOnce(string key, Func<string> run)
    {
        Lazy<string>? output;
        lock (_outputs)
        {
            if (!_outputs.TryGetValue(key, out output))
                _outputs[key] = output = new Lazy<string>(run);
        }
        try
        {
            return output.Value;
        }
        catch
        {
            // The command may work later, when a cmd has made what the command reads.
            lock (_outputs)
                _outputs.Remove(key);
            throw;
        }
    }
}
