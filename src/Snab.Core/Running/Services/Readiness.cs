using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using Snab.Core.Notation;
using Snab.Core.Platform;
using Snab.Core.Running.Preparing;

namespace Snab.Core.Running.Services;

/// <summary>Asks whether a service is ready.</summary>
internal sealed class Readiness
{
    private readonly TaskRun _run;
    private readonly ServiceRules _rules;
    private readonly string _text;
    private readonly Regex? _line;
    private volatile bool _hasSeenLine;
    private string? _lastAnswer;

    /// <summary>Comes just before the last cmd, and throws when that cmd could never be told from another program.</summary>
    public Readiness(TaskRun run, CancellationToken cancellation)
    {
        (_run, _rules) = (run, run.Task.Service!);
        _text = _rules.Ready is { } ready ? run.Render(ready) : "";
        if (ReadyValues.Objection(_rules.Kind, _text, _rules.Ready?.Span ?? default) is { } fault)
            throw new SnabException(
                FailureKind.InvalidTemplate,
                [fault with { Message = run.Session.Secrets.Masked(fault.Message) }]
            );
        _line = _rules.Kind == ReadyKind.Log ? GoRegex.Create(_text) : null;
        if (LocalPort is { } port && IsOpen(port, cancellation))
            throw new Refusal(
                $"the service \"{run.Label}\" cannot start: something already listens on port {port}",
                "stop that program, or choose another port"
            );
        // A marker file may be left from an earlier run, so this is no proof of another server.
        if (_rules.Kind == ReadyKind.Sh && Holds(Stopping.ForService(null, cancellation)))
            run.Session.Host.Report(
                new Notice($"\"{run.Label}\" seems ready before its start: {Condition}. Is another copy running?")
            );
    }

    public string Condition =>
        _run.Session.Secrets.Masked(_rules.Condition(_text) + (_lastAnswer is null ? "" : $" (last: {_lastAnswer})"));

    private int? LocalPort =>
        _rules.Kind switch
        {
            ReadyKind.Port => ushort.Parse(_text, null),
            ReadyKind.Http when new Uri(_text) is { IsLoopback: true } address => address.Port,
            _ => null,
        };

    public void Hear(string line) => _hasSeenLine = _hasSeenLine || _line?.IsMatch(line) == true;

    public bool Holds(Stopping stop) =>
        _rules.Kind switch
        {
            ReadyKind.Port => IsOpen(LocalPort!.Value, stop.Abort),
            ReadyKind.Http => Answers(stop.Abort),
            ReadyKind.Log => _hasSeenLine,
            ReadyKind.Sh => _run.Shell.Succeeds(_rules.Ready!, _run.Scope, stop, NoteAnswer),
            _ => true,
        };

    private void NoteAnswer(ReadOnlySpan<byte> output)
    {
        if (OsText.Decode(output).Trim().Split('\n')[^1] is { Length: > 0 } line)
            _lastAnswer = line;
    }

    // A server may listen on either loopback address alone, as Node does for "localhost".
    private static bool IsOpen(int port, CancellationToken cancellation) =>
        IsOpen(new IPEndPoint(IPAddress.Loopback, port), cancellation)
        || IsOpen(new IPEndPoint(IPAddress.IPv6Loopback, port), cancellation);

    private static bool IsOpen(IPEndPoint address, CancellationToken cancellation)
    {
        // Windows takes two seconds to refuse a connection.
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(TimeSpan.FromMilliseconds(500));
        try
        {
            using var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.ConnectAsync(address, limit.Token).AsTask().GetAwaiter().GetResult();
            // With nobody listening, a socket that was given this very port connects to itself.
            return !address.Equals(socket.LocalEndPoint);
        }
        catch (Exception e) when (e is SocketException or OperationCanceledException)
        {
            return false;
        }
    }

    private bool Answers(CancellationToken cancellation)
    {
        using var handler = new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false };
        using var client = new HttpClient(handler) { Timeout = _rules.Timeout };
        try
        {
            using var answer = client
                .GetAsync(new Uri(_text), HttpCompletionOption.ResponseHeadersRead, cancellation)
                .GetAwaiter()
                .GetResult();
            _lastAnswer = $"status {(int)answer.StatusCode}";
            return answer.IsSuccessStatusCode;
        }
        catch (HttpRequestException e)
        {
            _lastAnswer = e.GetBaseException().Message;
            return false;
        }
    }
}
