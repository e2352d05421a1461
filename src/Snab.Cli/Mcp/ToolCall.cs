using System.Text.Json;
using ModelContextProtocol;
using ModelContextProtocol.Protocol;
using ModelContextProtocol.Server;
using Snab.Cli.Runs;
using Snab.Cli.Server;
using Snab.Core.Running.Preparing;

namespace Snab.Cli.Mcp;

/// <summary>Takes one call from its arguments to its result.</summary>
internal sealed class ToolCall(CommandContext context, CommandTool tool, RequestContext<CallToolRequestParams> request)
{
    private const int MaxMessageLength = 4000;
    private const int QuietTicksBetweenReports = 10;
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(200);

    private readonly Transcript _transcript = new();
    private readonly FormatBehaviour _behaviour = context.Invoker.BehaviourOf(tool.Bundle.Format);
    private Secrets _secrets = new();

    private SecretMask Mask => new(_secrets);

    /// <param name="refusal">Why it must not run, if there is a reason.</param>
    public async Task<CallToolResult> Answer(SnabException? refusal, CancellationToken stop)
    {
        Exception? failure;
        try
        {
            failure = await Run(refusal, stop);
        }
        catch (Exception e)
        {
            failure = e;
        }
        return ResultOf(failure is null ? null : AsFailure(failure));
    }

    private async Task<Exception?> Run(SnabException? refusal, CancellationToken stop)
    {
        var options = RunFlags.ToOptions(context, tool.Bundle) with
        {
            Variables = context.Line.Notes.Assignments,
            // In a Taskfile, the answer for a missing variable would be code.
            AsksForVariables = false,
            // Only the server's own --yes, not a TASK_ASSUME_YES that was meant for the user's shell.
            AssumeYes = context.Line.Get(RunFlags.Yes),
        };
        var prompter = new ClientPrompter(request.Server, text => Mask.Apply(text, ..), stop);
        var host = new CallHost(_transcript, _behaviour.Events(options, context.Identity, default), prompter);
        var session = new Session(tool.Bundle, options, host);
        SecretMask.NoteThoseOfEveryTask(tool.Bundle, _secrets = session.Secrets);
        if (refusal is not null)
            return refusal;

        var bound = tool.Inputs.Bind(request.Params.Arguments ?? new Dictionary<string, JsonElement>());
        var run = ServedRun.Start(session, [bound], stop);
        if (request.Params.ProgressToken is { } token)
            await ReportProgress(token, run, prompter, stop);
        return await run;
    }

    /// <summary>Tells of each new line, and now and then of none, so that the client does not give up on a quiet cmd.</summary>
    private async Task ReportProgress(ProgressToken token, Task run, ClientPrompter prompter, CancellationToken stop)
    {
        // In the newer protocol a question is the answer to the request, and the request's token ends with it.
        var endsAtQuestion = request.Server.Speaks(Revisions.FirstWithRoundTrips);
        var (reports, quietTicks, reported) = (0, 0, "");
        while (!run.IsCompleted && !stop.IsCancellationRequested && !(endsAtQuestion && prompter.HasAsked))
        {
            var line = _transcript.LastLine(Mask) ?? $"running {tool.Task.Name}";
            if (line != reported || ++quietTicks >= QuietTicksBetweenReports)
            {
                (quietTicks, reported) = (0, line);
                var progress = new ProgressNotificationValue { Progress = ++reports, Message = line };
                await request.Server.NotifyProgressAsync(token, progress, cancellationToken: CancellationToken.None);
            }
            await Task.WhenAny(run, Task.Delay(Tick, stop));
        }
    }

    private static SnabException AsFailure(Exception exception) =>
        exception switch
        {
            SnabException failure => failure,
            OperationCanceledException => Signals.Failure(),
            IOException or UnauthorizedAccessException => new Refusal(exception.Message),
            _ => new Refusal($"internal error: {exception.Message}", "this is a fault in snab"),
        };

    private CallToolResult ResultOf(SnabException? failure)
    {
        var output = _transcript.Text(Mask);
        var error = failure is null ? null : MessageOf(failure);
        // The cmd's own, also with a Taskfile, whose 201 would tell nothing.
        var exitCode = failure is null ? 0 : failure.ExitCode ?? _behaviour.Failures.ExitCode(failure, settings: null);
        void Write(Utf8JsonWriter json)
        {
            json.WriteString("output", output);
            json.WriteNumber("exit_code", exitCode);
            if (error is not null)
                json.WriteString("error", error);
        }
        var lineEnd = output == "" || output.EndsWith('\n') ? "" : "\n";
        return new CallToolResult
        {
            Content = [new TextContentBlock { Text = $"{output}{lineEnd}{error}[exit code {exitCode}]" }],
            StructuredContent = JsonElement.Parse(JsonOutput.Object(Write, isIndented: false)),
            IsError = failure is not null,
        };
    }

    private string MessageOf(SnabException failure)
    {
        var faults = _behaviour.Failures.Summarised(failure);
        var text = string.Concat(
            faults.Select(one => DiagnosticRenderer.Render(one, context.Identity.Program, default))
        );
        if (text.Length <= MaxMessageLength)
            return Mask.Apply(text, ..);
        // It quotes a long value, and the hint comes after that.
        return $"{Mask.Apply(text, ..(MaxMessageLength / 2))} … {Mask.Apply(text, ^(MaxMessageLength / 2)..)}";
    }
}
