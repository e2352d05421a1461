using Snab.Cli.Runs;

namespace Snab.Cli.Explaining;

internal static class GraphCommand
{
    private static readonly TextList Task = new("task", "The task to start from; all of them without it")
    {
        IsArg = true,
    };

    private static readonly Choice<GraphFormat> Format = new(
        "format",
        "How to draw it",
        [("tree", GraphFormat.Tree), ("mermaid", GraphFormat.Mermaid), ("dot", GraphFormat.Dot)]
    )
    {
        Default = "tree",
    };

    public static readonly BuiltinCommand Command = new("graph", "Draw the dependencies and calls of tasks", Run)
    {
        Flags = [Task, Format],
        YieldsToArgs = true,
    };

    private enum GraphFormat
    {
        Tree,
        Mermaid,
        Dot,
    }

    private static void Run(CommandContext context)
    {
        var (bundle, words) = (context.Bundle, context.Get(Task).ToList());
        var starts =
            words.Count == 0
                ? Runnable(bundle.AllTasks.Where(task => task.HasWork || task.Name != task.Origin.Member?.Name))
                : Named(bundle, words);
        if (context.Get(RunFlags.Each).Any())
            starts = NamedTasks.Of(context);
        var graph = new TaskGraph(bundle, starts);
        Streams.Out.Write(
            context.Get(Format) switch
            {
                GraphFormat.Mermaid => GraphText.Mermaid(graph),
                GraphFormat.Dot => GraphText.Dot(graph),
                _ => GraphText.Tree(graph),
            }
        );
    }

    private static IEnumerable<TaskMatch> Runnable(IEnumerable<TaskDefinition> tasks) =>
        tasks.Where(task => !task.IsInternal && (task.HasWork || !task.IsGroup)).Select(task => new TaskMatch(task));

    // `db migrate` is one command, and `lint test` are two.
    private static IEnumerable<TaskMatch> Named(Bundle bundle, List<string> words)
    {
        var nested = bundle.Tasks.Named(bundle.WholeName(string.Join(':', words)));
        var matches = nested is null ? words.ConvertAll(word => Find(bundle, word)) : [new TaskMatch(nested)];
        return matches.Select(bundle.Tasks.OrDefault).SelectMany(match => OrItsCommands(bundle, match));
    }

    private static IEnumerable<TaskMatch> OrItsCommands(Bundle bundle, TaskMatch match)
    {
        if (match.Task is not { IsGroup: true, HasWork: false } group)
            return [match];
        return Runnable(
            bundle.Tasks.All.Where(task => task.Name.StartsWith(group.Name + ":", StringComparison.Ordinal))
        );
    }

    private static TaskMatch Find(Bundle bundle, string name) =>
        bundle.Tasks.Find(bundle.WholeName(name))
        ?? throw new Misuse($"unknown task '{name}'", Suggestion.DidYouMean(name, bundle.Tasks.PublicNames));
}
