using System.Net.WebSockets;
using System.Text.Json;
using Snab.Cli.Builtins;
using Snab.Cli.Help;
using Snab.Cli.Runs;
using Snab.Core.Running.Preparing;

namespace Snab.Cli.Server;

/// <summary>One client. It may ask any number of questions; a run, or a fault, ends the connection.</summary>
internal sealed class Connection(WebSocket socket, CommandContext context)
{
    private const int MaxMessageBytes = 64 * 1024;
    private const WebSocketCloseStatus Succeeded = (WebSocketCloseStatus)3001;
    private const WebSocketCloseStatus Failed = (WebSocketCloseStatus)3002;

    private readonly byte[] _buffer = new byte[MaxMessageBytes + 1];

    public async Task Serve()
    {
        try
        {
            while (await Receive() is { } message && await Answer(message)) { }
        }
        catch (Exception e) when (e is WebSocketException or OperationCanceledException or IOException)
        {
            // The client has gone, or it sent a bad frame and the socket has told it so.
        }
    }

    private async Task<ReadOnlyMemory<byte>?> Receive()
    {
        for (var length = 0; length <= MaxMessageBytes; )
        {
            // Cancelling the read itself would drop the connection without a close frame.
            var reading = socket.ReceiveAsync(_buffer.AsMemory(length), default).AsTask();
            await ((Task)reading).WaitAsync(Signals.Arrival).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!reading.IsCompleted)
            {
                await Close(WebSocketCloseStatus.EndpointUnavailable, "the server is stopping", reading);
                return null;
            }
            var part = await reading;
            if (part.MessageType == WebSocketMessageType.Close)
            {
                await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, default);
                return null;
            }
            length += part.Count;
            if (part.EndOfMessage && length <= MaxMessageBytes)
                return _buffer.AsMemory(0, length);
        }
        await Close(WebSocketCloseStatus.MessageTooBig, "a request may have at most 64 KiB", AwaitClose());
        return null;
    }

    /// <summary>False once the connection is closed.</summary>
    private async Task<bool> Answer(ReadOnlyMemory<byte> message)
    {
        try
        {
            var (request, bundle) = (Request.Parse(message), context.Source.Load().Require());
            var behaviour = context.Invoker.BehaviourOf(bundle.Format);
            if (request.Kind == RequestKind.Run)
            {
                await Run(request, bundle, behaviour);
                return false;
            }
            await Send(Reply(request, bundle, behaviour));
            return true;
        }
        catch (SnabException e)
        {
            var faults = e.Diagnostics.Select(fault =>
                DiagnosticRenderer.Render(fault, context.Identity.Program, default)
            );
            await Send(string.Concat(faults));
            await Close(Failed, "failed", AwaitClose());
            return false;
        }
    }

    private string Reply(Request request, Bundle bundle, FormatBehaviour behaviour) =>
        request.Kind switch
        {
            RequestKind.List => List(bundle, CommandNode.RootOfWhole(context.Identity, bundle, behaviour)),
            RequestKind.Summary => TaskSummary.Text(bundle, new RunOptions(), Matches(request, bundle)),
            _ => VersionCommand.Text(context.Identity, bundle),
        };

    // A client calls each task by its whole name, as `snab db:migrate` does.
    private static string List(Bundle bundle, CommandNode root)
    {
        var commands = bundle.Tasks.All.Where(task => task.HasWork).Select(task => root.Node(new TaskMatch(task)));
        void Write(Utf8JsonWriter json)
        {
            json.WriteStartArray();
            foreach (var command in commands.Where(command => command.IsListed))
            {
                json.WriteStartObject();
                json.WriteString("name", command.Task!.Name);
                json.WriteString("desc", command.Texts.Short ?? "");
                json.WriteEndObject();
            }
            json.WriteEndArray();
        }
        return JsonOutput.Build(Write, isIndented: false);
    }

    private static List<TaskMatch> Matches(Request request, Bundle bundle)
    {
        if (request.Tasks.Count == 0 && bundle.RootTask is { } program)
            return [new TaskMatch(program)];
        var names = request.Tasks.Count > 0 ? request.Tasks : [bundle.DefaultTask?.Text ?? "default"];
        var named = names.Select(name => NamedTasks.Find(bundle, name));
        return [.. named.Select(match => bundle.Tasks.DefaultOf(match.Task) ?? match)];
    }

    private static List<TaskRequest> Requests(Request request, Bundle bundle)
    {
        var matches = Matches(request, bundle);
        // A Taskfile puts what a wildcard matched into its cmds as code.
        if (!matches.SelectMany(match => match.Wildcards).All(text => text.All(ShellWords.IsPlainCharacter)))
            throw new Misuse("over the server a wildcard matches only letters, digits and simple punctuation");
        return NamedTasks.Requests(bundle, matches, line: null, prompter: null, replies: []);
    }

    private async Task Run(Request request, Bundle bundle, FormatBehaviour behaviour)
    {
        var requests = Requests(request, bundle);
        var options = RunFlags.ToOptions(context, bundle) with
        {
            Variables = context.Line.Notes.Assignments,
            Force = request.Force,
            Silent = request.Silent,
            Verbosity = request.Verbose ? 1 : 0,
        };
        var host = new SocketHost(socket, behaviour.Events(options, context.Identity, default), request.LinesPerFrame);
        using var dropped = new CancellationTokenSource();
        var outcome = ServedRun.Start(new Session(bundle, options, host), requests, dropped.Token);

        var closed = AwaitClose();
        if (await Task.WhenAny(closed, outcome) == closed)
            await dropped.CancelAsync();
        var failure = await outcome;
        if (failure is SnabException known)
            host.Report(new Notice(behaviour.Failures.Summary(known)));
        host.Flush();
        await Close(failure is null ? Succeeded : Failed, failure is null ? "succeeded" : "failed", closed);
    }

    private Task Send(string text) =>
        socket.SendAsync(Encoding.UTF8.GetBytes(text), WebSocketMessageType.Text, endOfMessage: true, default);

    /// <summary>Ends when the client closes or drops the connection. What it sends until then is passed over.</summary>
    private async Task AwaitClose()
    {
        try
        {
            while ((await socket.ReceiveAsync(_buffer.AsMemory(), default)).MessageType != WebSocketMessageType.Close)
            { }
        }
        catch (Exception e)
            when (e is WebSocketException or OperationCanceledException or IOException or ObjectDisposedException) { }
    }

    private async Task Close(WebSocketCloseStatus status, string reason, Task closedByClient)
    {
        await socket.CloseOutputAsync(status, reason, default);
        await Task.WhenAny(closedByClient, Task.Delay(TimeSpan.FromSeconds(2)));
    }
}
