using Snab.Core.Templates;

namespace Snab.Core.Checking.Scripts;

/// <summary>Reads every script of a bundle with sample values, and warns of what would go wrong for a caller.</summary>
internal sealed class ScriptChecks
{
    private const int MaxChoicesTried = 12;

    private readonly List<Diagnostic> _warnings = [];
    private readonly SyntaxCheck _syntax = new();

    /// <summary>One rendering of each script that a shell can parse and snab would run.</summary>
    private readonly List<SampleScript> _sound = [];

    public static List<Diagnostic> Run(Bundle bundle, bool asksShellCheck)
    {
        var checks = new ScriptChecks();
        var passed = bundle
            .AllTasks.SelectMany(task => Samples.PassedOnBy(task, bundle))
            .ToLookup(one => one.Task, one => one.Name);
        HashSet<TemplateText> seen = new(ReferenceEqualityComparer.Instance);
        foreach (
            var task in bundle.AllTasks.Where(task => task.ImportedFrom is null && (task.HasWork || !task.IsGroup))
        )
        {
            // A group's guard or a file's variable is checked with the first task that has it.
            var sites = ScriptSite
                .Of(task, bundle)
                .Where(site => seen.Add(site.Text) && !Silence.Covers(site.Text.Span));
            var choices = bundle.ParametersOf(task).Select(one => one.Choices.Count).DefaultIfEmpty().Max();
            List<Scope> ScopesWith(string text)
            {
                var full = new Samples(text, IsFull: true) { Passed = passed[task.Name] };
                var withEachChoice = Enumerable
                    .Range(0, Math.Clamp(choices, 1, MaxChoicesTried))
                    .Select(choice => full with { Choice = choice });
                return
                [
                    .. withEachChoice
                        .Append(full with { IsFull = false })
                        .Select(samples => samples.ScopeOf(task, bundle)),
                ];
            }

            var (easy, awkward) = (ScopesWith(Samples.Easy), ScopesWith(Samples.Awkward));
            foreach (var site in sites)
                checks.Check(Render(site, easy), Render(site, awkward));
        }
        var found = Diagnostic.InFileOrder(checks._warnings);
        return asksShellCheck ? [.. found, .. ShellCheck.Run(checks._sound, bundle.Folder)] : found;
    }

    private static List<SampleScript> Render(ScriptSite site, List<Scope> scopes) =>
        [
            .. scopes
                .Take(site.Text.IsLiteral ? 1 : scopes.Count)
                .Select(scope => SampleScript.Of(site, scope))
                .OfType<SampleScript>(),
        ];

    private void Check(List<SampleScript> easy, List<SampleScript> awkward)
    {
        var faults = easy.Select(_syntax.Fault).OfType<Diagnostic>().ToList();
        // In a Taskfile the samples themselves are code, and may be the fault.
        if (faults.Count > 0 && (faults.Count == easy.Count || easy[0].Source.Rules == TemplateRules.Strict))
        {
            _warnings.Add(faults[0]);
            return;
        }
        _sound.AddRange(easy.Take(1).Where(sample => sample.Outcome.Refusal is null));
        foreach (var refusal in easy.Select(sample => sample.Outcome.Refusal).OfType<Diagnostic>())
        {
            var reaching = easy.FindAll(sample =>
                sample.Source.IsLiteral
                || sample.Values.Any(value =>
                    value.Span == refusal.Span && value.Data is not (null or "" or ValueList { Count: 0 })
                )
            );
            if (reaching.Count > 0 && reaching.TrueForAll(sample => sample.Outcome.Refusal is not null))
                _warnings.Add(
                    Diagnostic.Warning($"every run would be refused: {refusal.Message}", refusal.Span, refusal.Hint)
                );
        }
        foreach (var sample in awkward)
        {
            var script = sample.Scan();
            _warnings.AddRange(
                script is null ? InnerCodeChecks.OfOtherLanguage(sample) : InnerCodeChecks.Of(script, sample)
            );
            _warnings.AddRange(script is null ? [] : LiteralChecks.Of(script, sample.Scope));
        }
    }
}
