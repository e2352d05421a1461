namespace Snab.Core.Model;

internal enum ReadyKind
{
    /// <summary>The last cmd has started.</summary>
    Started,
    Port,
    Http,
    Log,
    Sh,
}

/// <summary>What makes a task a server that stays up while others run.</summary>
/// <param name="Ready">The port, address, pattern or command. Null for <see cref="ReadyKind.Started"/>.</param>
internal sealed record ServiceRules(ReadyKind Kind, TemplateText? Ready, TimeSpan Timeout)
{
    /// <summary>Goes after "ready when".</summary>
    public string Condition(string? ready) =>
        Kind switch
        {
            ReadyKind.Port => $"port {ready} takes connections",
            ReadyKind.Http => $"{ready} answers with 2xx",
            ReadyKind.Log => $"a line of its output matches '{ready}'",
            ReadyKind.Sh => $"`{ready?.Trim()}` succeeds",
            _ => "its last cmd has started",
        };

    public string Describe(Func<TemplateText, string?>? show = null) =>
        $"a service, ready when {Condition(Ready is null ? null : show?.Invoke(Ready) ?? Ready.Text)}";
}
