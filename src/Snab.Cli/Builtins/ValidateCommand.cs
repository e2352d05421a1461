using System.Text.Json;
using Snab.Cli.Help;
using Snab.Core.Checking;
using Snab.Core.Checking.Scripts;

namespace Snab.Cli.Builtins;

internal static class ValidateCommand
{
    private const int InvalidFile = 78;

    private static readonly Switch Strict = new("strict", "Fail on a warning too");
    private static readonly Switch Json = new("json", "Print the findings as JSON");
    private static readonly Switch ShellCheck = new("shellcheck", "Hand each cmd and script to shellcheck too");

    public static readonly BuiltinCommand Command = new("validate", "Check the file without running anything", Run)
    {
        Flags = [Strict, Json, ShellCheck],
        PrintsWarnings = true,
    };

    private static void Run(CommandContext context)
    {
        var wantsJson = context.Get(Json) || context.Get(CommandList.Json);
        var loaded = context.Source.Load(checksEverything: true);
        if (wantsJson && loaded.Failure is { } failure)
        {
            context.ExitCode = context.Invoker.BehaviourOf(loaded.Format).Failures.ExitCode(failure, context.Settings);
            PrintJson(failure.Diagnostics);
            return;
        }
        var bundle = loaded.Require();
        var warnings = bundle
            .Warnings.Concat(context.Behaviour.Warnings(context))
            .Concat(ScriptChecks.Run(bundle, context.Get(ShellCheck)))
            .Where(warning => !Silence.Covers(warning.Span))
            .OrderBy(warning => warning.Span.File?.Path, StringComparer.Ordinal)
            .ThenBy(warning => warning.Span.Start)
            .ToList();
        context.ExitCode = warnings.Count > 0 && context.Get(Strict) ? InvalidFile : 0;
        if (wantsJson)
        {
            PrintJson(warnings);
            return;
        }
        DiagnosticRenderer.Print(warnings, context.Identity.Program);
        var verdict = context.ExitCode == 0 ? "is valid" : "fails with --strict";
        var counts =
            Plural.Of(bundle.AllTasks.Count, "task")
            + (warnings.Count > 0 ? ", " + Plural.Of(warnings.Count, "warning") : "");
        if (warnings.Count > 0)
            Streams.Error.Write($"To accept one, put '{Silence.Comment}' on its line or above it.\n");
        Streams.Error.Write($"{DiagnosticRenderer.ShortPath(bundle.Path)} {verdict}: {counts}\n");
    }

    private static void PrintJson(IReadOnlyList<Diagnostic> diagnostics) =>
        JsonOutput.Print(json => json.WriteObjects("diagnostics", diagnostics, one => Write(json, one)));

    private static void Write(Utf8JsonWriter json, Diagnostic diagnostic)
    {
        var (message, span, hint) = diagnostic;
        json.WriteString("severity", diagnostic.IsWarning ? "warning" : "error");
        json.WriteString("file", span.File is null ? null : DiagnosticRenderer.ShortPath(span.File.Path));
        json.WriteNumberOrNull("line", span.File?.Locate(span.Start).Line);
        json.WriteNumberOrNull("column", span.File?.Locate(span.Start).Column);
        json.WriteString("message", message);
        json.WriteString("hint", hint);
    }
}
