using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Snab.EndToEnd.Results;

public class SharedStoreTests
{
    // `machine` builds as a fresh clone on a new machine would, and prints how many cmds have run so far.
    private const string Machine =
        "machine() { rm -rf out-* .snab ~/.cache; env \"$@\" snab all && cmp out-1 in && cmp out-2 in && wc -l < ~/runs; }";

    public SharedStoreTests() => SnabBinary.RunSliceIfOrdinary();

    [Fact]
    public void A_folder_is_shared_unless_it_is_read_only()
    {
        using var project = Build("../shared");
        project
            .Shell($"{Machine}; machine SNAB_RESULTS_READ_ONLY=1; machine; machine SNAB_RESULTS_READ_ONLY=1")
            .Is("2\n4\n4");
    }

    [Fact]
    public void A_local_hit_is_sent_to_a_store_that_lacks_it()
    {
        using var project = Build("../shared");
        project.Shell($"{Machine}; machine SNAB_RESULTS=; rm out-*; snab all; machine").Is("2\n2");
    }

    [Fact]
    public void With_a_signing_key_only_what_it_signed_is_used()
    {
        using var project = Build("../shared");
        const string Key = "SNAB_RESULTS_SIGNING_KEY";
        project
            .Shell($"{Machine}; machine; machine {Key}=one; machine {Key}=one; machine {Key}=two")
            .Is("2\n4\n4\n6")
            .Says($"it lacks the signature of {Key}");
    }

    [Fact]
    public void The_real_server_shares_results_within_a_team()
    {
        using var server = new CacheServer();
        using var project = Build(server.Url);
        project.Shell($"{Machine}; machine SNAB_RESULTS_READ_ONLY=1").Is("2", "");
        Assert.Equal(0, server.Artifacts);
        project.Shell($"{Machine}; machine; machine; machine SNAB_RESULTS_TEAM=others").Is("4\n4\n6").Lacks("cannot");
        project.Shell("rm -rf out-* ~/.cache; snab --why all").Is().Prints("copy 1 would be restored");
        WarnsOnce(project.Shell($"{Machine}; machine SNAB_RESULTS_TOKEN=wrong-token").Lacks("wrong-token"), "401");
    }

    [Theory]
    [InlineData("BODY_LIMIT", "100", "413")]
    [InlineData("READ_ONLY", "true", "403")]
    public void The_real_server_may_refuse_a_result(string setting, string value, string status)
    {
        using var server = new CacheServer((setting, value));
        using var project = Build(server.Url);
        WarnsOnce(project.Shell($"{Machine}; machine"), status);
    }

    [Fact]
    public void The_real_server_serves_results_where_it_wants_them_tagged()
    {
        using var server = new CacheServer(("TURBO_REMOTE_CACHE_SIGNATURE_KEY", "set"));
        using var project = Build(server.Url);
        project.Shell($"{Machine}; machine; machine").Is("2\n2");
    }

    [Theory]
    [InlineData("", false, "too slow")]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: 100000\r\n\r\n", false, "too slow")]
    [InlineData("HTTP/1.1 200 OK\r\nX-Slowly: ", true, "too slow")]
    [InlineData("HTTP/1.1 503 No\r\nRetry-After: 60\r\nContent-Length: 0\r\n\r\n", false, "503")]
    [InlineData(
        "HTTP/1.1 403 No\r\nContent-Length: 0\r\nConnection: close\r\n\r\n",
        false,
        "403; check SNAB_RESULTS_TOKEN\n"
    )]
    [InlineData(
        "HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nContent-Length: 6\r\nConnection: close\r\n\r\n<html>",
        false,
        "is no result"
    )]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: 6\r\nConnection: close\r\n\r\n<html>", false, "is no result")]
    [InlineData("not HTTP\r\n\r\n", false, "invalid status line")]
    public async Task A_faulty_server_costs_one_warning(string answer, bool trickles, string says)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var project = Build($"http://{listener.LocalEndpoint}");
        project.Environment["SNAB_RESULTS_TIMEOUT"] = says == "too slow" ? "2s" : "60s";
        var run = Task.Run(() => project.Shell($"{Machine}; machine"));
        using var client = await listener.AcceptSocketAsync(TestContext.Current.CancellationToken);
        client.Send(Encoding.ASCII.GetBytes(answer));
        // A store that gives something strange is still sent to.
        listener.Stop();
        while (trickles && !run.IsCompleted && client.Send("x"u8, SocketFlags.None, out _) > 0)
            await Task.Delay(100, TestContext.Current.CancellationToken);
        WarnsOnce(await run, says);
    }

    [Theory]
    [InlineData("http://127.0.0.1:PORT", "refused")]
    [InlineData("ftp://127.0.0.1:PORT", "must be a folder or an https:// URL")]
    [InlineData("http://0.0.0.0:PORT", "plain HTTP is only for loopback")]
    [InlineData("127.0.0.1:PORT", "it looks like a server")]
    [InlineData("ann:hunter2@127.0.0.1:PORT", "shared cache 127.0.0.1:")]
    [InlineData("in/folder", "cannot write to the shared cache in/folder")]
    public void So_does_a_place_that_cannot_be_used(string place, string says)
    {
        // The port is this test's own, and takes no connection.
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        using var project = Build(place.Replace("PORT", $"{((IPEndPoint)socket.LocalEndPoint!).Port}"));
        WarnsOnce(project.Shell($"{Machine}; machine"), says);
    }

    private static void WarnsOnce(Outcome outcome, string says) =>
        Assert.Single(outcome.Is().Says(says).Stderr.TrimEnd().Split('\n'));

    private static Project Build(string place)
    {
        var project = Project.WithSnabfile(
            """
            tasks:
              all: [{task: copy, vars: {n: 1}}, {task: copy, vars: {n: 2}}]
              copy:
                args: [{name: n}]
                label: copy {{ n }}
                cache: true
                sources: [in]
                generates: ['out-{{ n }}']
                cmds: ['echo >> ~/runs; cp in out-{{ n }}']
            """
        );
        project.Environment["SNAB_RESULTS"] = place;
        project.Environment["SNAB_RESULTS_TEAM"] = "team";
        project.Environment["SNAB_RESULTS_TOKEN"] = CacheServer.Token;
        return project.With("in", "content");
    }
}
