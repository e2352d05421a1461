using Snab.Cli.Application;
using Snab.Cli.Terminal;

namespace Snab.Cli.Builtins;

internal static class ValidateCommand
{
    public static int Run(CommandContext context)
    {
        var bundle = context.Reading.Source.Load(checksEverything: true).Require();
        DiagnosticRenderer.Print(bundle.Warnings, context.Identity.Program);
        var (tasks, warnings) = (bundle.Tasks.All.Count, bundle.Warnings.Count);
        Streams.Error.Write(
            $"{DiagnosticRenderer.ShortPath(bundle.Path)} is valid: {Counted(tasks, "task")}{(warnings > 0 ? ", " + Counted(warnings, "warning") : "")}\n"
        );
        return 0;
    }

    private static string Counted(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";
}
