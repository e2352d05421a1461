namespace Snab.Cli;

internal static class Product
{
    public const string Name = "snab";

    public const string Version = Core.BuildInfo.Version;
}
