using Snab.Cli.CommandTree;

namespace Snab.Cli.Application;

/// <summary>A command line read against the file that it turns out to mean.</summary>
internal sealed record Reading(
    Identity Identity,
    IReadOnlyList<string> Words,
    BundleSource Source,
    Loaded Loaded,
    CommandNode Root,
    ScannedLine Line
)
{
    /// <summary>Only the file can say which words are snab's flags, and those may then name another file.</summary>
    public static Reading Of(Identity identity, IReadOnlyList<string> words, BundleSource? source = null)
    {
        var first = With(
            identity,
            words,
            source ?? new BundleSource(identity.File ?? (words is ["--snabfile", var path, ..] ? path : null))
        );
        var named = BundleSource.From(first.Line);
        return named == new BundleSource() || named == first.Source ? first : With(identity, words, named);
    }

    private static Reading With(Identity identity, IReadOnlyList<string> words, BundleSource source)
    {
        var loaded = source.Load();
        var root = CommandNode.Root(identity, loaded.Bundle);
        return new Reading(identity, words, source, loaded, root, GnuWords.Scan(root, words));
    }
}
