using ModelContextProtocol;
using ModelContextProtocol.Protocol;
using ModelContextProtocol.Server;

namespace Snab.Cli.Mcp;

/// <summary>Answers one client, until it goes or a signal comes.</summary>
internal sealed class ToolServer(CommandContext context, LiveCatalog catalog)
{
    private const int MaxCalls = 64;

    // A stamp of each file, twice a second, works on every system and with every editor's way to save.
    private static readonly TimeSpan EditPolling = TimeSpan.FromMilliseconds(500);

    private readonly WaitingCalls _waiting = new(MaxCalls);
    private int _calls;

    public async Task Run()
    {
        // Not disposed: the thread that reads stdin cannot be stopped, and may cancel it at any time.
        var clientGone = new CancellationTokenSource();
        var options = OptionsOf(context.Bundle, clientGone.Token);
        await using var transport = new StdioTransport(clientGone.Cancel);
        await using var server = McpServer.Create(transport, options);
        await using var onSignal = Signals.Arrival.Register(transport.StopReceiving);
        var serving = server.RunAsync();
        while (await Task.WhenAny(serving, Task.Delay(EditPolling)) != serving)
        {
            catalog.Refresh();
            _waiting.GiveUpOldest();
        }
        await serving;
        if (transport.Failure is { } failure)
            throw failure;
    }

    private McpServerOptions OptionsOf(Bundle bundle, CancellationToken clientGone)
    {
        var announcer = new ChangeAnnouncer();
        catalog.Changed += announcer.Announce;
        return new McpServerOptions
        {
            ServerInfo = new()
            {
                Name = context.Identity.IsInstalled ? context.Identity.Program : bundle.Name,
                Version = bundle.Version ?? Product.Version,
            },
            ServerInstructions = bundle.Description.Long ?? bundle.Description.Short,
            ScopeRequests = false,
            ToolCollection = announcer,
            Filters =
            {
                Message =
                {
                    IncomingFilters =
                    {
                        RequestFilters.ExplainingBadParameters,
                        RequestFilters.OfferingLastHandshake,
                        _waiting.Incoming,
                    },
                    OutgoingFilters = { _waiting.Outgoing },
                },
            },
            Handlers = new()
            {
                ListToolsHandler = (request, _) => new(List(request.Params)),
                CallToolHandler = (request, cancellation) => Call(request, cancellation, clientGone),
            },
        };
    }

    private ListToolsResult List(ListToolsRequestParams? request)
    {
        if (request?.Cursor is { Length: > 0 })
            throw new McpProtocolException("the list has only one page", McpErrorCode.InvalidParams);
        return new() { Tools = [.. catalog.Refresh(evenIfUnedited: true).Tools.Select(tool => tool.Describe())] };
    }

    private async ValueTask<CallToolResult> Call(
        RequestContext<CallToolRequestParams> request,
        CancellationToken cancellation,
        CancellationToken clientGone
    )
    {
        var current = catalog.Refresh();
        var tool = current.Find(request.Params?.Name ?? "");
        var abandonment = _waiting.Abandonment(request.JsonRpcRequest);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, clientGone, abandonment);
        try
        {
            var running = Interlocked.Increment(ref _calls) - _waiting.Count;
            var refusal = running > MaxCalls ? TooManyCalls() : current.Fault;
            var result = await new ToolCall(context, tool, request).Answer(refusal, stop.Token);
            // A call that the client has cancelled gets no answer.
            cancellation.ThrowIfCancellationRequested();
            return result;
        }
        finally
        {
            Interlocked.Decrement(ref _calls);
        }
    }

    private static Refusal TooManyCalls() => new($"{MaxCalls} calls are running already", "wait for one to end");

    /// <summary>It stays empty. Only through it does the SDK announce a change in the way of each protocol version.</summary>
    private sealed class ChangeAnnouncer : McpServerPrimitiveCollection<McpServerTool>
    {
        public void Announce() => RaiseChanged();
    }
}
