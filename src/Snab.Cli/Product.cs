namespace Snab.Cli;

internal static class Product
{
    public const string Name = "snab";

    public static string Version => typeof(Product).Assembly.GetName().Version!.ToString(3);
}
