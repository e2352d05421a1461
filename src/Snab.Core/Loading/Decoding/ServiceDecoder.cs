using Snab.Core.Notation;
using Snab.Core.Yaml;

namespace Snab.Core.Loading.Decoding;

internal static class ServiceDecoder
{
    private static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(60);
    private static readonly string[] ReadyKeys = ["port", "http", "log", "sh"];
    private static readonly string[] ConflictingKeys = ["cache", "generates", "status", "interactive"];

    public static bool IsService(this Fields task) => task["service"] is YamlMap || task.Is("service");

    public static ServiceRules? Service(this Fields task, IReadOnlyList<Step> steps)
    {
        if (!task.IsService())
            return null;
        var (context, service) = (task.Context, task.Nested("service"));
        foreach (var key in ConflictingKeys.Where(key => task[key] is not null && task.Bool(key) != false))
            context.Report($"a service cannot have '{key}'", task.SpanOf(key), "move that work to a task of its own");
        if (steps.All(step => step.IsDeferred))
            context.Report("this service has no cmd", task.SpanOf("service"), "add the cmd that runs the server");
        var (ready, timeout) = (service.Nested("ready"), service.Duration("timeout") ?? DefaultTimeout);
        var given = Array.FindAll(ReadyKeys, key => ready.Template(key) is not null);
        if (service["ready"] is not null && given.Length != 1)
            context.Report(
                "'ready' takes exactly one of port, http, log and sh",
                service.SpanOf("ready"),
                "write it like {port: 5432}"
            );
        if (given is not [var chosen, ..])
            return new ServiceRules(ReadyKind.Started, null, timeout);
        var (kind, text) = ((ReadyKind)(Array.IndexOf(ReadyKeys, chosen) + 1), ready.Template(chosen)!);
        if (text.IsLiteral && ReadyValues.Objection(kind, text.Text, text.Span) is { } fault)
            context.Faults.Add(fault);
        return new ServiceRules(kind, text, timeout);
    }
}
