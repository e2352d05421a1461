using CsCheck;

namespace Snab.Tests.Shells.Oracle;

/// <summary>Values that run <c>mark</c> in some place or other.</summary>
internal static class Attacks
{
    // The arrays exist, since zsh evaluates a subscript only then.
    public const string InSubscript = "a[$(mark)]";

    private static readonly Gen<string> Single = Gen.Frequency(
        (3, Gen.OneOf(InSubscript, "path[$(mark)]", "$(mark)")),
        (
            2,
            Gen.OneOf(
                "`mark`",
                "a[`mark`]",
                "a[<(mark)]",
                "a[1]+a[a[1]+$(mark)]",
                "m[\"]\"$(mark)]",
                "a[1] $(mark)",
                "<(mark)",
                "=(mark)",
                "($(mark))",
                "([$(mark)]=1)",
                "a=($(mark))",
                "n=a[$(mark)]",
                "a[$(mark)]=1",
                "0],a[$(mark)",
                "-va[$(mark)]",
                "${u:=$(mark)}",
                @"\044(mark)",
                "*(e:mark:)",
                "*(+mark)",
                ";mark;",
                "|mark",
                "'; mark; '",
                "\"; mark; \"",
                "\nEOF\nmark\n",
                "\nmark\n"
            )
        )
    );

    // What is harmless alone, and sets the stage for the other value or names it.
    private static readonly Gen<string> Partner = Gen.OneOf(
        "SNAB_ARG_A SNAB_ARG_B SNAB_TEXT_1 SNAB_TEXT_2 _ x n a RANDOM OPTIND SECONDS PS4 BASH_ENV -v -i -n -a -t -P %d %n 1 argv[2] a[x]".Split(
            ' '
        )
    );

    public static readonly Gen<(string First, string Second)> Pairs = Gen.Frequency(
        (4, Gen.Select(Single, Single)),
        (3, Gen.Select(Partner, Single)),
        (2, Gen.Select(Single, Partner)),
        (
            1,
            Gen.OneOf(
                ("a[$", "(mark)]"),
                ("$", "(mark)"),
                ("a[", "$(mark)]"),
                ("a", "[$(mark)]"),
                ("a[$SNAB_ARG_B]", "$(mark)")
            )
        )
    );
}
