using Snab.Cli.Application;
using Snab.Cli.Terminal;

namespace Snab.Cli.Builtins;

internal static class VersionCommand
{
    public static int Run(CommandContext context)
    {
        Streams.Out.Write(Text(context.Identity, context.Reading.Loaded.Bundle) + "\n");
        return 0;
    }

    public static string Text(Identity identity, Core.Model.Bundle? bundle) =>
        identity.IsInstalled ? $"{identity.Program} {bundle?.Version ?? "(no version)"}"
        : bundle?.Version is { } version ? $"{bundle.Name} {version} ({Product.Name} {Product.Version})"
        : $"{Product.Name} {Product.Version}";
}
