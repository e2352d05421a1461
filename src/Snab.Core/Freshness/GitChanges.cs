using Snab.Core.Platform;
using Snab.Core.Processes;

namespace Snab.Core.Freshness;

/// <summary>Asks git which files have changed.</summary>
internal sealed class GitChanges(string folder)
{
    private const string Deepen = "run 'git fetch --unshallow', or check out with 'fetch-depth: 0'";

    private readonly string _git = ProgramSearch.Find("git", new ProcessContext(folder))
        ?? throw Failure("git was not found", "install it, or put it on PATH");

    private string _complaint = "";

    /// <summary>The whole paths of the files that differ from the merge base, committed or not. A rename gives both names.</summary>
    public List<string> Since(string reference)
    {
        if (
            Ask("rev-parse", "--is-shallow-repository", "--show-prefix")?.Split('\n')
            is not [var shallow, var prefix, ..]
        )
            throw Failure($"git cannot read {folder}: {_complaint}", "run it in a git repository");
        var start = MergeBase(reference, isShallow: shallow == "true");
        string[] diff =
        [
            "-c",
            "diff.relative=false",
            "diff",
            "--name-only",
            "--no-renames",
            "--ignore-submodules=none",
            "-z",
        ];
        string[][] questions =
        [
            [.. diff, start, "--"],
            [.. diff, "--cached", start, "--"],
            ["ls-files", "--others", "--exclude-standard", "--full-name", "-z", ":/"],
        ];
        var names = questions.SelectMany(words =>
            (Ask(words) ?? throw Failure($"git failed: {_complaint}", null)).Split(
                '\0',
                StringSplitOptions.RemoveEmptyEntries
            )
        );
        // git's own root has no links in it, while the task's paths may.
        return
        [
            .. names.Distinct().Select(name => Folders.Resolve(Path.GetRelativePath("/" + prefix, "/" + name), folder)),
        ];
    }

    private static Refusal Failure(string message, string? hint) => new($"--since: {message}", hint);

    private string MergeBase(string reference, bool isShallow)
    {
        var fetch = "fetch it, and name a remote's branch like origin/main";
        var commit = (reference.StartsWith('-') ? null : Ask("rev-parse", "--verify", reference + "^{commit}"))
            ?? throw Failure(
                $"'{reference}' is no commit of this {(isShallow ? "shallow " : "")}clone",
                isShallow ? $"{Deepen}; then {fetch}" : fetch
            );
        var start = Ask("merge-base", commit.Trim(), "HEAD");
        // A clone of one commit has that commit as every branch, so it would always say that nothing has changed.
        if (isShallow && (start is null || Ask("rev-parse", "--verify", "HEAD^") is null))
            throw Failure($"this clone is too shallow to compare with '{reference}'", Deepen);
        return start?.Trim()
            ?? throw Failure(
                $"'{reference}' and HEAD have no commit in common",
                "name the branch that this one started from"
            );
    }

    /// <summary>Null when git fails.</summary>
    private string? Ask(params string[] words)
    {
        var answer = ProgramAnswer.Of(_git, words, new ProcessContext(folder).With("GIT_OPTIONAL_LOCKS", "0"));
        if (Signals.Count > 0)
            throw Signals.Failure();
        _complaint = answer.Errors.Split('\n')[0].Trim();
        return answer.ExitCode == 0 ? answer.Text : null;
    }
}
