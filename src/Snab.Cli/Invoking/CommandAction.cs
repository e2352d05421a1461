using System.CommandLine;
using System.CommandLine.Invocation;

namespace Snab.Cli.Invoking;

/// <summary>When a command line asks for several actions, the earliest of these is taken.</summary>
internal enum Precedence
{
    /// <summary>Help alone is given whatever else is wrong with the line.</summary>
    Help,
    Builtin,
    FlagThatNeedsNoFile,
    GroupOfBuiltins,
    List,
    FlagThatNeedsList,
    Server,
    Menu,
    Tasks,
}

/// <summary>What a command does, or a flag in its place. It fails by throwing, or by setting the context's exit code.</summary>
internal sealed class CommandAction(Action<CommandContext> run, Precedence precedence) : SynchronousCommandLineAction
{
    public Precedence Precedence => precedence;

    public override int Invoke(ParseResult parseResult)
    {
        var context = (CommandContext)parseResult.InvocationConfiguration;
        run(context);
        return context.ExitCode;
    }
}

internal sealed record BuiltinCommand(string Name, string Brief, Action<CommandContext> Run)
    : Builtin(Name, Brief, new CommandAction(Run, Precedence.Builtin));
