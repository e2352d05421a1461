using Snab.Core.Templates;

namespace Snab.Cli.Builtins;

internal static class VersionCommand
{
    public static readonly BuiltinCommand Command = new("version", "Show the version", Run) { IsForBundleUsers = true };

    public static readonly Switch Flag = new("version", "Show the version")
    {
        Prominence = Prominence.InstalledProgramsHelp,
        MattersTo = command => command.TakesEveryWord,
        Action = new CommandAction(Run, Precedence.FlagThatNeedsNoFile),
    };

    public static string Text(Identity identity, Bundle? bundle)
    {
        const string Own = $"{Product.Name} {Product.Version}";
        if (identity.IsGoTask)
            return BuiltinNames.TaskVersion;
        var version = ScriptedValues.VersionOf(bundle);
        if (identity.IsInstalled)
            return $"{identity.Program} {version ?? "(no version)"}";
        return version is null ? Own : $"{bundle!.Name} {version} ({Own})";
    }

    private static void Run(CommandContext context) =>
        Streams.Out.Write(Text(context.Identity, context.Loaded.Bundle) + "\n");
}
