using System.CommandLine;

namespace Snab.Cli.Invoking;

/// <summary>A command line read against the file that it turns out to mean. It is what an action gets to work with.</summary>
internal sealed class CommandContext : InvocationConfiguration
{
    private readonly List<object> _made = [];

    /// <summary>Reads further lines against the same file.</summary>
    public required Invoker Invoker { get; init; }
    public required IReadOnlyList<string> Words { get; init; }
    public required Loaded Loaded { get; init; }
    public required ParsedLine Line { get; init; }

    /// <summary>For a failure that needs no message.</summary>
    public int ExitCode { get; set; }

    public Identity Identity => Invoker.Identity;
    public BundleSource Source => Invoker.Source!;
    public Bundle Bundle => Loaded.Require();
    public FormatBehaviour Behaviour => (FormatBehaviour)Line.Root.Grammar;
    public FailureReport Report => field ??= new(Identity, Invoker.BehaviourOf(Loaded.Format).Failures);

    /// <summary>Throws when the line has a fault.</summary>
    public Settings Settings => field ??= Behaviour.SettingsOf(this);

    public T Get<T>(Flag<T> flag) => Settings.Get(flag);

    /// <summary>The one value of its type for this command line, made when it is first wanted.</summary>
    public T Once<T>(Func<T> make)
        where T : class
    {
        if (_made.OfType<T>().FirstOrDefault() is { } known)
            return known;
        var value = make();
        _made.Add(value);
        return value;
    }
}
