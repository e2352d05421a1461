namespace Snab.Cli.Terminal;

/// <summary>Connects a run to snab's own stdin, stdout and stderr.</summary>
internal sealed class TerminalHost : IRunHost, IDisposable
{
    private readonly EventWording _wording;
    private readonly ProgressLine? _progress;
    private readonly Lazy<Prefixes?> _prefixes;

    public TerminalHost(Bundle bundle, RunOptions options, EventWording wording, IEnumerable<TaskMatch> named)
    {
        IEnumerable<string> Names() =>
            bundle
                .Edges.ReachAll(named.Select(match => match.Task))
                .Where(task => task.Steps.Any(step => step.Script is not null))
                .Select(task => task.Prefix is { IsLiteral: true } prefix ? prefix.Text : task.Name);
        _prefixes = new(() =>
            bundle.Format == FileFormat.Snabfile && Streams.Out.IsTerminal ? new(Names, Style.For(Streams.Out)) : null
        );
        _wording = wording;
        if (options.Output.Style == OutputStyle.Group && Streams.Error.CanRedraw && !options.Dry)
            _progress = new ProgressLine(bundle.Tasks);
        Stdout = bytes => Write(Streams.Out, bytes);
        Stderr = bytes => Write(Streams.Error, bytes);
        Prompter = Terminal.Prompter.IsPossible ? new Prompter(_progress) : null;
    }

    public bool SharesStreams => true;

    public ByteSink Stdout { get; }

    public ByteSink Stderr { get; }

    public IPrompter? Prompter { get; }

    public string PrefixOf(string name) => _prefixes.Value?.Of(name) ?? $"[{name}] ";

    public void Report(RunEvent happened)
    {
        _progress?.Note(happened);
        if (_wording.Describe(happened) is not { } line)
            return;
        using (_progress?.Hide())
            Streams.Error.TryWrite(line + "\n");
    }

    public void Dispose() => _progress?.Dispose();

    private void Write(StandardStream stream, ReadOnlySpan<byte> bytes)
    {
        if (bytes.IsEmpty)
            return;
        using (_progress?.Hide(leavesLineOpen: stream.IsTerminal && bytes[^1] != '\n'))
            stream.Write(bytes);
    }
}
