using System.Text.Json;
using ModelContextProtocol;
using ModelContextProtocol.Protocol;
using ModelContextProtocol.Server;
using static ModelContextProtocol.Protocol.ElicitRequestParams;

namespace Snab.Cli.Mcp;

/// <summary>Puts a task's questions to the client's user, as elicitations.</summary>
internal sealed class ClientPrompter(McpServer server, Func<string, string> mask, CancellationToken cancellation)
    : IPrompter
{
    private const string Field = "answer";
    private const string UseTerminal = "ask the user to run the command in a terminal";

    private volatile bool _hasAsked;

    public bool HasAsked => _hasAsked;

    /// <summary>A client that accepts a form without its user's doing leaves the box empty, and that is a no.</summary>
    public bool Confirm(string question) =>
        Elicit(question, new BooleanSchema { Title = "Yes", Default = false })?.ValueKind == JsonValueKind.True;

    public void Pause(string command)
    {
        if (!Confirm($"Run this? {command}"))
            throw Declined();
    }

    public object Ask(QuestionKind kind, string question, IReadOnlyList<string> options)
    {
        // The protocol forbids a form to ask for one.
        if (kind == QuestionKind.Password)
            throw Unasked(question, "a password must not pass through the client");
        var shown = options.Select(mask).ToList();
        string Chosen(JsonElement choice) =>
            shown.IndexOf(TextOf(choice)) is >= 0 and var at ? options[at] : throw Unfit();

        if (kind == QuestionKind.Select)
            return Chosen(Answer(question, new UntitledSingleSelectEnumSchema { Enum = shown }));
        if (kind != QuestionKind.MultiSelect)
            return TextOf(Answer(question, new StringSchema()));
        if (!server.Speaks(Revisions.FirstWithListAnswers))
            return AskForEach(question, options);
        var choices = Answer(question, new UntitledMultiSelectEnumSchema { Items = new() { Enum = shown } });
        return choices.ValueKind == JsonValueKind.Array
            ? new ValueList(choices.EnumerateArray().Select(Chosen).Distinct())
            : throw Unfit();
    }

    /// <summary>A box to tick for each option, where a form can have no list.</summary>
    private ValueList AskForEach(string question, IReadOnlyList<string> options)
    {
        static string FieldOf(int index) => $"option{index + 1}";
        var form = new RequestSchema();
        foreach (var (index, option) in options.Index())
            form.Properties[FieldOf(index)] = new BooleanSchema { Title = mask(option), Default = false };
        var filled = Elicit(question, form) ?? throw Declined();
        var ticked = options.Where((_, index) => ValueOf(filled, FieldOf(index)).ValueKind == JsonValueKind.True);
        return new ValueList(ticked.Distinct());
    }

    private JsonElement Answer(string question, PrimitiveSchemaDefinition field) =>
        Elicit(question, field) ?? throw Declined();

    private JsonElement? Elicit(string question, PrimitiveSchemaDefinition field)
    {
        var form = new RequestSchema { Properties = { [Field] = field }, Required = [Field] };
        return Elicit(question, form) is { } filled ? ValueOf(filled, Field) : null;
    }

    /// <summary>Null when the user declines. Closing the form ends the run, as Ctrl-C does.</summary>
    private ElicitResult? Elicit(string question, RequestSchema form)
    {
        if (server.ClientCapabilities?.Elicitation?.Form is null)
            throw Unasked(question, "this client cannot ask its user");
        var result = Send(new ElicitRequestParams { Message = mask(question), RequestedSchema = form });
        if (!result.IsAccepted)
            return result.Action == "decline" ? null : throw Declined();
        return result;
    }

    private static JsonElement ValueOf(ElicitResult filled, string field) =>
        filled.Content?.TryGetValue(field, out var value) == true ? value : default;

    private ElicitResult Send(ElicitRequestParams request)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, Signals.Arrival);
        try
        {
            _hasAsked = true;
            return server.ElicitAsync(request, stop.Token).AsTask().GetAwaiter().GetResult();
        }
        catch (JsonException)
        {
            throw Unfit();
        }
        catch (McpException e)
        {
            throw Unasked(request.Message, $"the client failed to ask its user: {e.Message}");
        }
    }

    private static string TextOf(JsonElement answer) =>
        answer.ValueKind == JsonValueKind.String && answer.GetString() is { } text && !text.Contains('\0')
            ? text
            : throw Unfit();

    private static SnabException Unasked(string question, string reason) =>
        new(
            FailureKind.Cancelled,
            $"cancelled because it has the prompt \"{question}\" and {reason}",
            hint: UseTerminal
        );

    private static SnabException Declined() => new(FailureKind.Cancelled, "cancelled by user");

    private static SnabException Unfit() =>
        new(FailureKind.Cancelled, "cancelled because the client's answer does not fit the prompt", hint: UseTerminal);
}
