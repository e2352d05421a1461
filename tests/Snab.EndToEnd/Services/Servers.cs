using System.Net;
using System.Net.Sockets;

namespace Snab.EndToEnd.Services;

internal static class Servers
{
    /// <summary>Defines <c>await</c>, which repeats a command until it succeeds.</summary>
    public const string Await =
        "await() { for _ in $(seq 1000); do eval \"$1\" && return; sleep 0.02; done; echo \"never: $1\"; }; ";

    /// <summary>Each service is the script <c>serve</c>, which notes its start and its end in the file <c>log</c>.</summary>
    public static Project With(string yaml) =>
        Project
            .WithSnabfile(yaml.Replace("SERVICE", "service: {ready: {log: '^up$'}}", StringComparison.Ordinal))
            .With("log", "")
            .With(
                "serve",
                "trap 'echo -$1 >> log; exit' TERM\necho +$1 >> log; echo up\nwhile :; do sleep 0.05; done 2> /dev/null\n"
            );

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
