using Snab.Cli.Completion;
using Snab.Cli.Help;

namespace Snab.Cli.Interactive;

/// <summary>A prompt at which each line is a command line. History stays in memory, since lines may hold secrets.</summary>
internal sealed class Repl(CommandContext context)
{
    public static readonly BuiltinCommand Command = new(
        "repl",
        "Type commands at a prompt, with history and completion",
        Run
    );

    private readonly List<string> _history = [];

    public static void Run(CommandContext context)
    {
        var name = context.Identity.IsInstalled ? context.Identity.Program : context.Bundle.Name;
        Prompter.Require("the REPL", hint: "name the command on the command line instead");
        Streams.Error.TryWrite("Type a command, 'help' or 'quit'. Tab completes.\n");
        new Repl(context).Loop($"{DiagnosticRenderer.Printable(name)}> ");
    }

    private void Loop(string prompt)
    {
        while (Signals.Received is 0 or Signals.Interrupt or Signals.Quit)
        {
            Signals.Reset();
            var line = ReadLine(prompt)?.Trim();
            if (line is null || (line is "quit" or "exit" && context.Bundle.Tasks.Named(line) is null))
                return;
            if (line != "" && _history.LastOrDefault() != line)
                _history.Add(line);
            if (ShellWords.Split(line) is not { } words)
                DiagnosticRenderer.Print([new Diagnostic("a quote is never closed")], context.Identity.Program);
            else if (words.Count > 0)
                context.Invoker.Run(WithoutProgram(words));
            // The terminal has left the cursor after its ^C.
            if (line != "" && Signals.CameFromTerminal)
                Streams.Error.TryWrite("\n");
        }
        throw Signals.Failure();
    }

    // Habit starts a line with the program's name.
    private List<string> WithoutProgram(List<string> words) =>
        words[0] == context.Identity.Program && context.Bundle.Tasks.Named(words[0]) is null ? words[1..] : words;

    private string? ReadLine(string prompt)
    {
        try
        {
            using var keyboard = new Keyboard();
            return new LineEditor(keyboard) { History = _history, Complete = Complete }.Read(prompt);
        }
        catch (SnabException e) when (e.Kind == FailureKind.Interrupted && Signals.Received == Signals.Interrupt)
        {
            return "";
        }
    }

    private string Complete(string line)
    {
        var typed = TypedLine.Read(line);
        var candidates = CompletionEngine.Complete(context.Invoker, typed.Finished, typed.Current).Candidates;
        if (typed.Finished.Count == 0 && "quit".StartsWith(typed.Current, StringComparison.Ordinal))
            candidates.Add(new Candidate("quit", "Leave"));
        if (candidates is [var only])
            return typed.Continuation(only.Word)
                + (only.Word.EndsWith('/') ? "" : $"{typed.OpenQuote} ".TrimStart('\0'));
        var common = candidates
            .Select(candidate => candidate.Word)
            .DefaultIfEmpty("")
            .Aggregate((a, b) => a[..a.AsSpan().CommonPrefixLength(b)]);
        if (common.Length <= typed.Current.Length && candidates.Count > 0)
        {
            var listing = new StringBuilder("\n");
            var rows = candidates.ConvertAll(candidate => new Row(candidate.Word, candidate.Description));
            TextLayout.AppendRows(listing, rows, Math.Max(40, Streams.Error.Width), Style.For(Streams.Error));
            Streams.Error.TryWrite(listing.ToString());
        }
        return typed.Continuation(common);
    }
}
