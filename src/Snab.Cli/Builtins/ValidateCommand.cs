namespace Snab.Cli.Builtins;

internal static class ValidateCommand
{
    public static readonly BuiltinCommand Command = new("validate", "Check the file without running anything", Run)
    {
        PrintsWarnings = true,
    };

    private static void Run(CommandContext context)
    {
        var bundle = context.Source.Load(checksEverything: true).Require();
        bundle = bundle with { Warnings = [.. bundle.Warnings, .. context.Behaviour.Warnings(context)] };
        DiagnosticRenderer.Print(bundle.Warnings, context.Identity.Program);
        var tasks = Plural.Of(bundle.AllTasks.Count, "task");
        var warnings = bundle.Warnings.Count > 0 ? ", " + Plural.Of(bundle.Warnings.Count, "warning") : "";
        Streams.Error.Write($"{DiagnosticRenderer.ShortPath(bundle.Path)} is valid: {tasks}{warnings}\n");
    }
}
