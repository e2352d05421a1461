using ModelContextProtocol;

namespace Snab.Cli.Mcp;

/// <summary>The tools of one version of the file.</summary>
/// <param name="Fault">What is wrong with the file since. Until it is mended, these are listed but do not run.</param>
internal sealed record Catalog(IReadOnlyList<CommandTool> Tools, SnabException? Fault = null)
{
    /// <summary>Why a command that would be a tool is none.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; private init; } = [];

    public static Catalog Of(CommandContext context, Bundle bundle, ToolFilter filter)
    {
        var root = CommandNode.RootOfWhole(context.Identity, bundle, context.Invoker.BehaviourOf(bundle.Format));
        var commands = root.Descendants().Prepend(root).Where(IsTool).ToList();
        // Before the filter, so that a tool has the same name with and without it.
        var names = ToolNames.For(commands.ConvertAll(command => command.Task!.Name));
        var tools = commands.Zip(names, (command, name) =>
            new CommandTool(name, command, new ToolInputs(bundle, command.Task!, context.Line))
        );
        var admitted = tools.Where(tool => filter.Admits(tool.Task, tool.Name)).ToList();
        return new(admitted.FindAll(tool => tool.Inputs.Unreachable is null))
        {
            Warnings = [.. admitted.Select(WarningOf).OfType<Diagnostic>()],
        };
    }

    /// <summary>What is not on offer is unknown, whether or not the file has it.</summary>
    public CommandTool Find(string name)
    {
        if (Tools.FirstOrDefault(tool => tool.Name == name) is { } found)
            return found;
        var hint = Suggestion.DidYouMean(name, Tools.Select(tool => tool.Name));
        throw new McpProtocolException(
            $"unknown tool '{name}'{(hint is null ? "" : "; ")}{hint}",
            McpErrorCode.InvalidParams
        );
    }

    private static Diagnostic? WarningOf(CommandTool tool)
    {
        if (tool.Inputs.Unreachable is not { } needed)
            return null;
        var message = $"'{tool.Task.Name}' is no tool, since it requires {needed.Display}, which a call cannot give";
        return new(message, Hint: "give that an 'env' or a 'value', or the task 'mcp: false'") { IsWarning = true };
    }

    private static bool IsTool(CommandNode command)
    {
        if (command.Task is not { HasWork: true } task)
            return false;
        // A group with a default stands for that command, which is a tool by itself or not at all.
        if (task.IsGroup && command.DefaultTask is not null)
            return false;
        // In a Taskfile, what a wildcard matches is code.
        if (task.Name.Contains('*') && !ToolInputs.KeepsWordsAsText(task))
            return false;
        for (var owner = task; owner is not null; owner = command.Bundle!.Tasks.Named(owner.Parent))
        {
            if (owner.Groups.Append(owner).Any(one => one.Tool is { IsOffered: false }))
                return false;
        }
        return true;
    }
}
