using Snab.Core.Notation;

namespace Snab.Core.Shells.Posix;

/// <summary>The bash 3.2 that comes with macOS, which fails at its start on an option that it does not know.</summary>
internal static class OldBash
{
    private const string Options =
        " cdable_vars cdspell checkhash checkwinsize cmdhist compat31 dotglob execfail expand_aliases extdebug extglob"
        + " extquote failglob force_fignore gnu_errfmt histappend histreedit histverify hostcomplete huponexit"
        + " interactive_comments lithist login_shell mailwarn no_empty_cmd_completion nocaseglob nocasematch nullglob"
        + " progcomp promptvars restricted_shell shift_verbose sourcepath xpg_echo ";

    /// <summary>The options to start it with. One that it lacks is left out where the script cannot need it, and else refused.</summary>
    /// <param name="script">Null when its text is not at hand.</param>
    public static List<string> Shopt(IReadOnlyList<string> wanted, string? script)
    {
        bool Has(string text) => script is null || script.Contains(text, StringComparison.Ordinal);
        bool IsNeeded(string option) =>
            option switch
            {
                "globstar" => Has("**"),
                "lastpipe" => Has("|"),
                "inherit_errexit" => Has("$(") || Has("`"),
                _ => true,
            };
        var byKnown = wanted.ToLookup(option => ShellNames.IsIn(Options, option));
        if (byKnown[false].FirstOrDefault(IsNeeded) is not { } lacking)
            return [.. byKnown[true]];
        throw new Refusal(
            $"the bash 3.2 of macOS has no option '{lacking}'",
            "install a newer one with 'brew install bash'; snab then uses it"
        );
    }
}
