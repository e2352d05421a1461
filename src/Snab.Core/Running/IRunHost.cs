using Snab.Core.Processes;

namespace Snab.Core.Running;

/// <summary>The engine's only way to the user: a terminal, or a connection.</summary>
internal interface IRunHost
{
    /// <summary>Cmds can be given snab's own stdin, stdout and stderr.</summary>
    bool SharesStreams { get; }

    ByteSink Stdout { get; }

    ByteSink Stderr { get; }

    /// <summary>Null when there is no terminal to ask on.</summary>
    IPrompter? Prompter { get; }

    /// <summary>What goes before each of a task's lines.</summary>
    string PrefixOf(string name) => $"[{name}] ";

    void Report(RunEvent happened);
}

/// <summary>Asks the user. Each method throws when the user presses Ctrl-C.</summary>
internal interface IPrompter
{
    bool Confirm(string question);

    /// <summary>Text, a bool for <c>confirm</c>, or a list for <c>multi_select</c>.</summary>
    object Ask(QuestionKind kind, string question, IReadOnlyList<string> options);

    void Pause(string command);
}
