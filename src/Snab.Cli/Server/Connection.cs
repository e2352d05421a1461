using System.Net.WebSockets;
using System.Text;
using Snab.Cli.Application;
using Snab.Cli.Builtins;
using Snab.Cli.GoTask;
using Snab.Cli.Terminal;
using Snab.Core.Checking;
using Snab.Core.Diagnostics;
using Snab.Core.Model;
using Snab.Core.Processes;
using Snab.Core.Running;
using Snab.Core.Running.Binding;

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
            var (request, bundle) = (Request.Parse(message), context.Reading.Source.Load().Require());
            if (request.Command == "run")
            {
                await Run(request, bundle, Requests(request, bundle));
                return false;
            }
            await Send(
                request.Command switch
                {
                    "list" => List(bundle),
                    "summary" => TaskSummary.Text(bundle, new RunOptions(), Matches(request, bundle)),
                    "version" => VersionCommand.Text(context.Identity, bundle),
                    _ => throw Request.Malformed(),
                }
            );
            return true;
        }
        catch (SnabException e)
        {
            await Send(
                string.Concat(
                    e.Diagnostics.Select(fault => DiagnosticRenderer.Render(fault, context.Identity.Program, default))
                )
            );
            await Close(Failed, "failed", AwaitClose());
            return false;
        }
    }

    private static string List(Bundle bundle) =>
        JsonOutput.Build(
            json =>
            {
                json.WriteStartArray();
                foreach (var task in bundle.Tasks.All.Where(task => task.HasWork && TaskTexts.IsListed(bundle, task)))
                {
                    json.WriteStartObject();
                    json.WriteString("name", task.Name);
                    json.WriteString("desc", TaskTexts.Show(bundle, task, task.Brief) ?? "");
                    json.WriteEndObject();
                }
                json.WriteEndArray();
            },
            isIndented: false
        );

    private static List<TaskMatch> Matches(Request request, Bundle bundle) =>
        request.Tasks.Count > 0
            ? [.. request.Tasks.Select(name => NamedTasks.Find(bundle, name))]
            : [NamedTasks.Find(bundle, bundle.DefaultTask?.Text ?? "default")];

    private static List<TaskRequest> Requests(Request request, Bundle bundle)
    {
        var matches = Matches(request, bundle);
        // A Taskfile puts what a wildcard matched into its cmds as code.
        if (
            matches.SelectMany(match => match.Wildcards).Any(text => !text.All(Core.Shells.ShellWords.IsPlainCharacter))
        )
            throw new SnabException(
                FailureKind.Usage,
                "over the server a wildcard matches only letters, digits and simple punctuation"
            );
        if (bundle.Format == FileFormat.Snabfile)
            UsageChecks.RequireRunnable(bundle, matches.Select(match => match.Task));
        return matches.ConvertAll(match => new TaskRequest(
            match,
            new ParameterBinder { Task = match.Task, Given = _ => null }.Bind(
                ParameterBinder.ParametersOf(match.Task, bundle),
                []
            )
        ));
    }

    private async Task Run(Request request, Bundle bundle, List<TaskRequest> requests)
    {
        var options = context.Settings.ToRunOptions(bundle) with
        {
            Force = request.Force,
            Silent = request.Silent,
            Verbosity = request.Verbose ? 1 : 0,
        };
        var host = new SocketHost(
            socket,
            new EventWording(bundle.Format, options, context.Identity.Program, default),
            request.LinesPerFrame
        );
        using var dropped = new CancellationTokenSource();
        var outcome = new TaskCompletionSource<Exception?>(TaskCreationOptions.RunContinuationsAsynchronously);
        Workers.Start(() =>
            outcome.SetResult(
                Workers.Catch(() => new Engine(new Session(bundle, options, host)).Run(requests, dropped.Token))
            )
        );

        var closed = AwaitClose();
        if (await Task.WhenAny(closed, outcome.Task) == closed)
            await dropped.CancelAsync();
        var failure = await outcome.Task;
        if (failure is SnabException known)
            host.Report(new Notice(FailureReport.Summary(known, bundle.Format)));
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
