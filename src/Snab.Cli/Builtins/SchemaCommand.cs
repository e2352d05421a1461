using Snab.Cli.Application;
using Snab.Cli.Terminal;
using Snab.Core.Loading.Schema;

namespace Snab.Cli.Builtins;

internal static class SchemaCommand
{
    public static int Run(CommandContext _)
    {
        Streams.Out.Write(Bytes());
        return 0;
    }

    public static byte[] Bytes()
    {
        using var schema = SnabSchema.Open();
        var bytes = new byte[schema.Length];
        schema.ReadExactly(bytes);
        return bytes;
    }
}
