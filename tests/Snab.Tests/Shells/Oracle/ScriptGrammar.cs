using CsCheck;

namespace Snab.Tests.Shells.Oracle;

/// <summary>Scripts with a value in every kind of position, built from what the shell says that it has.</summary>
internal sealed class ScriptGrammar
{
    // W is a word with a value in it, V a bare value, C a command, and NAME one of the shell's own variables.
    private const string Words = """
        ①
        ①
        ①
        ②
        ①②
        "①"
        '①'
        $'①'
        "②"
        x=①
        n=①
        a=①
        ①=②
        "x=①"
        a[①]
        "a[①]"
        a[①]=②
        "a=(①)"
        "\$①"
        -①
        ${u:-①}
        "${u:-①}"
        "${x/1/①}"
        $(echo ①)
        "$(printf %s ①)"
        "`printf %s ①`"
        "$1"
        "$@"
        "$SNAB_ARG_A"
        """;

    private const string Expansions = """
        $((V))
        $((1+"V"))
        $((a[V]))
        $[V]
        $(( $(printf %s W) ))
        $(( `printf %s V` ))
        $((echo W) )
        ${a[V]}
        "${a[W]}"
        ${#a[V]}
        ${m[V]}
        ${x:V}
        ${x:0:V}
        ${a[@]:V}
        ${@:V}
        ${!V}
        ${V}
        ${xV}
        ${x@V}
        ${x#W}
        "${x%%W}"
        ${x^W}
        ${u:=W}
        ${n:=W}
        ${u:?W}
        "${u:-'V'}"
        "${x/'V'/W}"
        $a[V]
        "$a[V]"
        $a[1,V]
        $a[1][V]
        "${a}[V]"
        $#a[V]
        $+a[V]
        $@[V]
        $(echo a)[V]
        ${a[(r)V]}
        ${a[(e)V]}
        ${(e):-V}
        ${(P):-V}
        ${(%%):-V}
        ${~:-V}
        ${(e)${:-V}}
        ${(l:V:)x}
        ${${x}[V]}
        ${x:s/1/V}
        ${x:FV:h}
        $x:FV:h
        ${x::=V}
        ${n::=V}
        *(V)
        *(e:V:)
        *([V])
        @(V)
        (V|b)
        {1..V}
        {V,b}
        ~V
        =V
        <(echo W)
        $"V"
        `echo \`echo V\``
        """;

    private const string Redirections = "< > >> >| <> <& >& &> &>> 2>& 1>& 0<& >>& >! <<< {f}> {a[①]}> {①}>";

    private const string Settings = """
        NAME=W
        NAME+=W
        NAME[0]=W
        NAME[V]=1
        NAME=(W)
        NAME=([V]=W)
        NAME=W true
        NAME=W bash -xc :
        export NAME=W
        typeset NAME=W
        readonly "NAME=V"
        f() { local NAME=W; }; f
        f() { NAME=$1; }; f W
        read NAME <<< W
        printf -v NAME %s W
        for NAME in W; do :; done
        unset NAME; : ${NAME:=W}
        getopts o: o -o W; NAME=$OPTARG
        y=W; NAME=y
        y=W; NAME=$y
        typeset -n r=NAME; r=W
        """;

    private const string Sources = """
        y=W
        y="$(printf %s W)"
        export y=W
        z=W; y=$z
        z=W; y=z
        y=(W)
        : "${y:=V}"
        set -- W; y=$1
        set -- 1 W; shift; y=$1
        g() { y=$2; }; g 1 W
        for y in W; do :; done
        for y; do break; done
        printf -v y %s W
        y=$1
        y=$SNAB_ARG_A
        y=$(printenv SNAB_ARG_A)
        g() { printf %s W; }; y=$(g)
        g() { printf %s "$SNAB_ARG_A"; }; y=$(g)
        set -- -o W; getopts o: o; y=$OPTARG
        do_it() { y=$1; }; c=it; "do_$c" W
        z=W; y="a[$z]"
        """;

    private const string Sinks = """
        : $((y))
        : $(($y + 1))
        (( a[$y] ))
        [[ $y -gt 0 ]]
        [[ y -gt 0 ]]
        [[ -v $y ]]
        let y
        : ${a[y]}
        : ${x:y}
        : ${!y}
        : "${y@P}"
        : ${(e)y} ${(P)y}
        : ${~y}
        : $a[$y]
        unset "a[$y]"
        read "$y" < file
        n=$y
        n=y
        printf %d "$y"
        printf -v "$y" 1
        test -v "$y"
        typeset "$y"
        typeset -a z="$y"
        echo >& "$y"
        compgen -W "$y"
        h() { : $(($1)); }; h "$y"
        : $((②))
        unset "a[②]"
        trap ': $((y))' EXIT
        a[$y]=1
        m[$y]=1; : "${m[$y]}" $((m[$y]))
        typeset -n r=$y; r=1
        """;

    private const string Compounds = """
        [[ W ]]
        [[ W == W ]]
        [[ W =~ W ]]
        [[ 1 =~ ^(#|V)$ ]] && argv W
        [[ W OPTION W ]]
        [[ OPTION W ]]
        [[ W -eq W ]]
        [[ ! ( 1 -lt W ) ]]
        [[ W -nt W || W -ge 1 ]]
        [ W W ]
        [ W -eq W ]
        [ 1 = 1 -a W W ]
        (( V ))
        for ((i = V; i < 0; i++)); do :; done
        while W W; do break; done
        until W W; do break; done
        until W W; break
        repeat W :
        case W in W) ;; (W|W) ;; esac
        select y in W; do break; done
        function V { :; }
        () { : $(($1)); } W
        f() if [ $(($1)) = 1 ]; then :; fi; f W
        coproc argv W
        cat <<EOF\nEXPANSION V\nEOF
        cat <<'EOF'\nV\nEOF
        cat <<EOF\n\\nEOF\nV\nEOF
        cat <<V\nV
        : # V
        source ./file; n=W
        eval 'typeset -i k'; k=W
        """;

    private const string Prefixes = """
        BUILTIN
        BUILTIN
        BUILTIN
        BUILTIN
        command BUILTIN
        builtin BUILTIN
        \BUILTIN
        "BUILTIN"
        noglob BUILTIN
        time BUILTIN
        ! u=1 2>&1 BUILTIN
        c=BUILTIN; $c
        $u BUILTIN
        ${u:-BUILTIN}
        $(echo BUILTIN)
        run() { "$@"; }; run BUILTIN
        alias go=BUILTIN\ngo
        alias go='true; BUILTIN '\ngo
        """;

    private const string Surroundings = """
        C
        C
        C
        C
        ( C\n)
        { C\n} | cat
        w() { C\n}; w "$@"
        z=$(C\n)
        if C\nthen :; fi
        case a in a) C\n;; esac
        : "$(: '"' # '\n)"; C
        """;

    private const string Soup =
        """① ① ② " ' ` \ $ ( ) { } [ ] (( )) [[ ]] $( $(( ${ <<EOF EOF # ; ;; & | < > = a n x let -eq -v""";

    private readonly Dictionary<string, Gen<string>> _rules;

    public ScriptGrammar(string shell, string[] builtins, string[] keywords, string[] variables)
    {
        // Every script must end. zsh runs these even without a `do`, so they come only in Compounds, with a `break`.
        keywords = [.. keywords.Except(["while", "until"])];
        var letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
        _rules = new()
        {
            ["BUILTIN"] = Gen.OneOf(builtins),
            ["NAME"] = Gen.Frequency((3, Gen.OneOf(variables)), (1, Gen.OneOf("n", "a", "x", "②"))),
            ["OPTION"] = Gen.Frequency((1, Gen.Char[letters]), (1, Gen.Char["aAinptvW"])).Select(c => $"-{c}"),
            ["EXPANSION"] = Lines(Expansions),
            ["W"] = Lines(Words),
            ["V"] = Gen.OneOf("①", "①", "①", "②", "①②"),
        };
        var argument = Gen.OneOf("W", "W", "W", "W", "OPTION", "OPTION", "x", "n", "a", "1", "%d", "%s", "--");
        var call = Gen.Select(Lines(Prefixes), argument.Array[1, 3], (name, words) =>
            $"{name} {string.Join(' ', words)}"
        );
        var token = Gen.Frequency(
            (4, Gen.OneOf(Soup.Split(' '))),
            (3, Gen.OneOf(" ", " ", "\n")),
            (1, Gen.OneOf(keywords).Select(word => $" {word} "))
        );
        var command = Gen.Frequency(
            (10, call),
            (4, Lines(Expansions).Select(expansion => $"argv {expansion}")),
            (1, Gen.OneOf(Redirections.Split(' ')).Select(sign => $"argv a {sign} W")),
            (4, Lines(Settings).Select(setting => $"{setting}\nset -x; : $RANDOM")),
            (3, Gen.Select(Lines(Sources), Lines(Sinks), (source, sink) => $"{source}\n{sink}")),
            (4, Lines(Compounds)),
            (
                1,
                Gen.Select(Gen.OneOf(keywords), argument.Array[1, 3], (keyword, words) =>
                    $"{keyword} {string.Join(' ', words)}"
                )
            ),
            (3, token.Array[2, 12].Select(tokens => "argv " + string.Concat(tokens)))
        );
        var preamble = shell == "dash" ? "x=1\n" : "x=1; a=(1 2); typeset -i n; typeset -A m\n";
        Scripts = Gen.Select(Lines(Surroundings), command, (around, inside) => preamble + around.Replace("C", inside))
            .SelectMany(Expand);
    }

    public Gen<string> Scripts { get; }

    private static Gen<string> Lines(string lines) =>
        Gen.OneOf(lines.Split('\n')).Select(line => line.Replace(@"\n", "\n"));

    private Gen<string> Expand(string text)
    {
        var found = System.Text.RegularExpressions.Regex.Match(
            text,
            "BUILTIN|(?<![A-Z_])(NAME|OPTION|EXPANSION|(?<!-)W|V)(?![A-Z_])"
        );
        if (!found.Success)
            return Gen.Const(text);
        var (before, after) = (text[..found.Index], text[(found.Index + found.Length)..]);
        // One script keeps to one built-in and one variable, and their names are not expanded again.
        if (found.Value is "BUILTIN" or "NAME")
            return Gen.Select(_rules[found.Value], Expand(text.Replace(found.Value, "\u0001")), (name, rest) =>
                rest.Replace("\u0001", name)
            );
        return _rules[found.Value]
            .SelectMany(part =>
                found.Value == "OPTION"
                    ? Expand(after).Select(rest => before + part + rest)
                    : Expand(before + part + after)
            );
    }
}
