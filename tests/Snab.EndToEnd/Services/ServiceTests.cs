using System.Net;
using System.Net.Sockets;

namespace Snab.EndToEnd.Services;

public class ServiceTests
{
    private const string Stack = """
        teardown: [echo teardown >> log]
        tasks:
          db: {SERVICE, cmds: [{defer: echo deferred >> log}, exec bash serve db]}
          api: {SERVICE, deps: [db], cmds: [exec bash serve api]}
          test: {deps: [api, db], cmds: [echo test >> log]}
          fail: {deps: [api], cmds: ['echo test >> log; exit 5']}
          dev: {deps: [api]}
          ci: {deps: [test]}
        """;

    [Theory]
    [InlineData("test", 0)]
    [InlineData("ci --concurrency 1", 0)]
    [InlineData("fail", 5)]
    public void Services_start_once_and_end_in_reverse_order_before_the_teardown(string words, int exitCode)
    {
        using var project = Servers.With(Stack);
        project
            .Shell($"snab {words} > /dev/null; echo $? $(cat log)")
            .Is($"{exitCode} +db +api test -api -db deferred teardown");
    }

    [Fact]
    public void A_named_list_of_services_runs_until_Ctrl_C_and_then_ends_in_order()
    {
        using var project = Servers.With(Stack);
        using var terminal = new Terminal(project);
        terminal.Enter("snab dev").Shows("[db]  up").Shows("\"api\" is ready after").Press("C-c");
        terminal.Enter("xargs < log").Shows("+db +api -api -db deferred teardown");
    }

    [Theory]
    [InlineData("port: '{{ environ.PORT }}'")]
    [InlineData("log: '[Rr]eady to accept'")]
    [InlineData("sh: redis-cli -p $PORT ping")]
    public void A_real_server_answers_its_dependant_and_is_gone_afterwards(string ready)
    {
        SnabBinary.RunSliceIfOrdinary();
        Programs.Require("redis-server");
        using var project = Project.WithSnabfile(
            $$"""
            tasks:
              db:
                service: {ready: { {{ready}} } }
                cmds: ['sleep 0.2; redis-server --bind 127.0.0.1 --port $PORT --save ""']
              test: {deps: [db], cmds: [redis-cli -p $PORT ping]}
            """
        );
        project.Environment["PORT"] = $"{Servers.FreePort()}";
        project.Shell("snab test | grep PONG; redis-cli -p $PORT ping").Is("PONG", exitCode: 1);
    }

    [Theory]
    [InlineData("page", 0, "")]
    [InlineData("absent", 124, "(last: status 404)")]
    public void Only_a_2xx_answer_is_ready(string path, int exitCode, string says)
    {
        SnabBinary.RunSliceIfOrdinary();
        var port = Servers.FreePort();
        var server =
            $"require('http').createServer((q, a) => a.writeHead(q.url == '/page' ? 200 : 404).end()).listen({port}, '127.0.0.1')";
        using var project = Project
            .WithSnabfile(
                $$"""
                tasks:
                  web:
                    service: {ready: {http: 'http://127.0.0.1:{{port}}/{{path}}'}, timeout: {{(
                    exitCode == 0 ? 60 : 5
                )}}s}
                    cmds: [{{Programs.Require("node")}} server.js]
                  test: {deps: [web], cmds: ['true']}
                """
            )
            .With("server.js", server);
        project.Run("test").Is(exitCode: exitCode).Says(says);
    }

    [Theory]
    [InlineData("port: PORT")]
    [InlineData("http: 'http://localhost:PORT/'")]
    public void A_port_that_is_held_is_an_error(string ready)
    {
        using var holder = new TcpListener(IPAddress.Loopback, 0);
        holder.Start();
        var port = $"{((IPEndPoint)holder.LocalEndpoint).Port}";
        using var project = Project.WithSnabfile(
            $"tasks: {{db: {{service: {{ready: {{{ready.Replace("PORT", port)}}}}}, cmds: [echo started]}}}}"
        );
        project.Run("db").Fails(1, $"already listens on port {port}");
    }

    [Theory]
    [InlineData(
        "service: {ready: {log: never}, timeout: 1s}",
        "sleep 30",
        124,
        "waited until a line of its output matches 'never'"
    )]
    [InlineData("service: {ready: {log: never}}", "exit 3", 3, "db failed: the service ended with exit code 3")]
    [InlineData(
        "service: true",
        "until [ -e begun ]; do sleep 0.02; done",
        1,
        "db failed: the service ended with exit code 0"
    )]
    public void A_service_that_fails_stops_its_dependants_and_shows_its_last_lines(
        string service,
        string cmd,
        int exitCode,
        string says
    )
    {
        using var project = Project.WithSnabfile(
            $$"""
            tasks:
              db: { {{service}}, cmds: [{cmd: 'echo loading; {{cmd}}', quiet: true}]}
              test: {deps: [db], cmds: ['touch begun; sleep 100; echo tested']}
            """
        );
        project.Run("test").Fails(exitCode, says, "  loading");
    }

    [Fact]
    public void The_end_of_a_service_stops_a_list_that_still_waits_for_another_task()
    {
        using var project = Project.WithSnabfile(
            "tasks: {db: {service: true, cmds: ['sleep 0.3; exit 3']}, w: sleep 100, dev: {deps: [db, w]}}"
        );
        project.Run("dev").Fails(3, "db failed");
    }

    [Theory]
    [InlineData("sources: [in]", "true", "+db +db")]
    [InlineData("sources: [in], cache: true", "rm -r .snab", "+db +db")]
    [InlineData("status: ['cmp -s in code']", "true", "+db +db")]
    public void A_service_starts_only_for_a_task_that_runs_and_its_inputs_count(
        string keys,
        string between,
        string starts
    )
    {
        SnabBinary.RunSliceIfOrdinary();
        using var project = Servers
            .With(
                $"tasks: {{db: {{SERVICE, sources: [code], cmds: [exec bash serve db]}}, t: {{deps: [db], {keys}, cmds: [cp code seen]}}}}".Replace(
                    "in code",
                    "seen code"
                )
            )
            .With("in", "")
            .With("code", "1");
        project
            .Shell($"{{ snab t; {between}; snab t; snab --why t; echo 2 > code; snab t; }} >&2; echo $(grep + log)")
            .Is(starts)
            .Says("no task that needs it would run");
    }

    [Fact]
    public void Watch_restarts_one_service_after_its_build_and_keeps_it_when_the_build_fails()
    {
        using var project = Servers
            .With(
                """
                teardown: [echo teardown >> log]
                tasks:
                  compile: {sources: [code], generates: [app], cmds: ['echo build >> log; grep good code && cp code app']}
                  db: {SERVICE, cmds: [exec bash serve db]}
                  api: {SERVICE, deps: [db, compile], cmds: [exec bash serve api]}
                  web: {SERVICE, deps: [api], cmds: [exec bash serve web]}
                  test: {deps: [web], sources: [spec], cmds: [echo test >> log]}
                """
            )
            .With("code", "good")
            .With("spec", "");
        project
            .Shell(
                Servers.Await
                    + """
                    lines() { await "[ \$(wc -l < log) -ge $1 ]"; }
                    snab test --watch > out 2>&1 & lines 5
                    echo x > spec; lines 6
                    echo bad > code; await 'grep -q "compile failed" out'
                    echo good again > code; lines 11
                    kill $!; wait; grep restarting out; echo $(sed -n '4,$p' log)
                    """
            )
            .Is(
                "snab: restarting \"api\": code changed\n+web test test build build -api +api test -web -api -db teardown"
            );
    }

    [Fact]
    public void Watch_sets_up_once_follows_dotenv_and_stops_a_service_that_is_no_longer_wanted()
    {
        using var project = Servers
            .With(
                """
                setup: [echo setup >> log]
                tasks:
                  a: {SERVICE, dotenv: [.env], cmds: [exec bash serve $NAME]}
                  b: {SERVICE, deps: [a], cmds: [exec bash serve b]}
                  dev: {deps: [b]}
                """
            )
            .With(".env", "NAME=one");
        project
            .Shell(
                Servers.Await
                    + """
                    snab dev --watch > out 2>&1 & await 'grep -q +b log'
                    echo NAME=two > .env; await 'grep -q +two log'; echo $(cat log)
                    sed 's/deps: .b./deps: [a]/' .snab.yml > t; mv t .snab.yml; await 'grep -qe -b log'
                    grep -c -e two -e setup log; kill $!; wait
                    """
            )
            .Is("setup +one +b -one +two\n2");
    }

    [Fact]
    public void A_ready_command_that_succeeds_before_the_start_draws_a_warning()
    {
        using var project = Project.WithSnabfile(
            "tasks: {db: {service: {ready: {sh: test -d .}}, cmds: [sleep 100]}, t: {deps: [db], cmds: ['true']}}"
        );
        project.Run("t").Is().Says("Is another copy running?");
    }

    [Fact]
    public void Several_services_get_prefixes_and_are_never_held_back()
    {
        using var project = Servers.With(Stack + "\n  look: {deps: [api], cmds: ['cp out seen']}\noutput: group");
        project.Shell("snab look > out; cat seen").Is("[db] up\n[api] up");
    }

    [Fact]
    public void Dry_why_graph_and_help_know_services()
    {
        using var project = Servers.With(Stack);
        project.Run("dev", "--dry").Is().Says("\"db\" is a service, ready when a line of its output matches '^up$'");
        project.Run("dev", "--why").Is().Prints("db would be started", "api would be started");
        project
            .Shell("snab graph dev; snab --help; snab db --help")
            .Is()
            .Prints("api (service)", "This command is a service");
        Assert.Equal("", project.Read("log"));
    }

    [Theory]
    [InlineData("service: true, generates: [x]", "a service cannot have 'generates'")]
    [InlineData("service: true, cache: true, sources: [x]", "a service cannot have 'cache'")]
    [InlineData("service: {ready: {port: 1, log: x}}", "exactly one of")]
    [InlineData("service: {ready: {port: 70000}}", "'70000' is not a port")]
    [InlineData("service: {ready: {http: 'localhost:80'}}", "is not an HTTP address")]
    [InlineData("service: {ready: {log: '('}}", "is not a regular expression")]
    public void A_slip_is_named(string keys, string says)
    {
        using var project = Project.WithSnabfile($"tasks: {{db: {{{keys}, cmds: ['true']}}}}");
        project.Run("db").Fails(78, says);
    }

    [Fact]
    public void A_Taskfile_has_services_too()
    {
        using var project = Project.WithTaskfile(
            "tasks: {db: {service: {ready: {sh: test -e up}}, cmds: ['echo >> up; sleep 100']}, a: {deps: [db]}, t: {deps: [a, db], cmds: [wc -l < up]}}"
        );
        project.Shell("snab t | xargs").Is("1");
    }

    [Fact]
    public void No_process_is_left_whenever_the_signal_comes()
    {
        SnabBinary.RunSliceIfOrdinary();
        var (random, rounds) = (
            new Random(1),
            int.Parse(Environment.GetEnvironmentVariable("SNAB_SEEDS") ?? "20", null)
        );
        using var project = Project.WithSnabfile(
            """
            setup: [touch begun]
            tasks:
              db: {service: {ready: {log: up}}, cmds: ['./nap 100 &', './nap 100 & echo up; ./nap 100 | cat']}
              api: {service: true, deps: [db], cmds: ['(./nap 100 &); touch ready; exec ./nap 100']}
              dev: {deps: [api]}
            """
        );
        // The name of the program tells its processes from those of other tests.
        var name = $"nap{Guid.NewGuid():N}";
        project.Shell($"echo 'echo >> naps; exec -a {name} sleep 100' > nap; chmod +x nap").Is();
        for (var round = 0; round < rounds; round++)
            project.Shell(
                $"rm -f begun ready; set -m; snab dev & until [ -e {(round % 2 == 0 ? "begun" : "ready")} ]; do sleep 0.005; done; sleep 0.{random.Next(150):000}; kill -{random.GetItems(["TERM", "INT", "HUP"], 1)[0]} $!; wait"
            );
        Assert.True(project.Has("naps"));
        project.Shell($"ps -A -o args | grep -c '^{name}'").Is("0", exitCode: 1);
    }
}
