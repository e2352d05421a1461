using System.Text.RegularExpressions;
using CsCheck;

namespace Snab.Tests.Shells.Oracle;

/// <summary>A value that is not refused arrives whole, and in ordinary places none is refused.</summary>
public class WholenessTests
{
    private const string PlainValue = "v";

    private static readonly Gen<string> AnyValues = Gen.OneOf(
        Attacks.Pairs.Select(pair => pair.First + "."),
        Seeded
            .Text(
                4,
                "a",
                "b",
                " ",
                "  ",
                "'",
                "\"",
                "\\",
                "$",
                "*",
                "?",
                "[a]",
                "&",
                "#",
                "~",
                "{a,b}",
                "%",
                "!",
                "(",
                ")",
                "}",
                "/a",
                ".",
                "\t",
                "\n",
                "é",
                "=",
                "EOF",
                "file"
            )
            .Select(text => $"v{text}.")
    );

    private static readonly Gen<string> OrdinaryValues = Gen.OneOf(
        "web",
        "my notes.txt",
        "v1.2.3-rc.1",
        "ann@example.org",
        "it's \"fine\"",
        "https://example.org/a?b=c&d=e#f",
        "C:\\Program Files (x86)",
        "costs $5; 100% <sure>",
        "[fix] use `grep` | sort",
        "^a.*(b|c)$",
        "{\"a\": [1, 2]}",
        "two\nlines",
        "Zoë 日本"
    );

    // After the arrow is what it prints. W is a word that gives the value, and § the value.
    private const string OrdinaryWords = """
        ① → §
        a①b → a§b
        "a ① b" → a § b
        'a ① "b' → a § "b
        "$①" → $§
        "$u①" → §
        "${u}①" → §
        "${u:-①}" → §
        ${u:-①} → §
        "${u:-"x ①"}" → x §
        "${u-'①'}" → '§'
        --name=① → --name=§
        "$(printf %s W)" → §
        "$(y=W; printf %s "$y")" → §
        "$(case a in a) printf %s W;; esac)" → §
        "$( (printf %s W) )" → §
        "$(: # it's ①\nprintf %s W)" → §
        """;

    private const string OrdinaryCommands = """
        argv W → <§>
        argv a W 2>&1 | cat → <a><§>
        command argv W → <§>
        env argv W → <§>
        c=argv; $c W → <§>
        ${u:-argv} test W → <test><§>
        run() { "$@"; }; run argv W → <§>
        again() { k=$1; shift; [ $((k)) -gt 0 ] && "$@"; }; again 1 argv W → <§>
        alias show='argv -x'\nshow W → <-x><§>
        y=W; argv "$y" → <§>
        y=W; k=${#y}; : $((k + 1)); argv "$y" → <§>
        export Y=W; printenv Y → §\n
        Y=W printenv Y → §\n
        f() { local y=W; argv "$y"; }; f → <§>
        f() { local y="$2"; : $(($1)); argv "$y"; }; f 1 W → <§>
        for y in W; do argv "$y"; done → <§>
        set -- W; argv "$@" → <§>
        printf '%d<%s>' 1 W → 1<§>
        printf "${u}<%s>" W → <§>
        [ -n W ] && [ W = W ] && argv y → <y>
        [ "$u" != W ] && argv y → <y>
        case W in W) argv y;; esac → <y>
        if true; then argv W; elif false; then :; else :; fi → <§>
        i=0; while [ $i -lt 1 ]; do i=$((i + 1)); argv W; done → <§>
        trap 'argv "$y"' EXIT; y=W → <§>
        cat <<EOF\n'$(argv W)"\nEOF → '<§>"\n
        cat <<-EOF\n	<①>\n	EOF → <①>\n
        cat <<'EOF'\n$x `y` \ ①\nEOF → $x `y` \ ①\n
        argv "`printf '%s\t' ①`" → <①	>
        y=①x; argv "${y#①}" → <x>
        y=x①; argv ${y%①} → <x>
        k=$(argv W >/dev/null; echo 200); [ $((k)) -eq 200 ] && argv y → <y>
        k=$(printf %s W | wc -c); : $((k + 1)); argv W → <§>
        set -- -m W -k 2; while [ $# -gt 0 ]; do case $1 in -m) y=$2;; -k) k=$2;; esac; shift 2; done; argv "$y" $((k)) → <§><2>
        : ${y:=①}; argv "$y" → <①>
        argv filter[①]=on → <filter[①]=on>
        """;

    private const string OrdinaryBeyondSh = """
        y=(a W); argv "${y[@]}" → <a><§>
        typeset -a y=(W); y+=(W); argv "${y[@]}" → <§><§>
        typeset -r y=W; argv "$y" → <§>
        cat <<< W → §\n
        cat <(argv W) → <§>
        [[ W == W && -n W ]] && argv y → <y>
        [[ ① =~ ^①$ ]] && argv y → <y>
        [[ a =~ ^(#|a)$ ]] && argv W → <§>
        argv $'\t①\'' → <	①'>
        y=a-b; argv "${y/-/①}" → <a①b>
        y=+①+; argv "${y//①/-}" → <+-+>
        y=a-b; z=${y/-/①}; argv "$z" → <a①b>
        typeset -A m; m[①]=x; m[other]=y; argv "${m[①]}" → <x>
        function f { argv W; }; f → <§>
        printf -v y %s W; argv "$y" → <§>
        """;

    // Here a refusal is allowed.
    private const string OtherCommands = """
        argv ${u:=①} → <①>
        argv "${u:=①}" → <①>
        y=a-b; argv ${y/-/①} → <a①b>
        y=a-b; argv "${y/-/'①'}" → <a①b>
        y=①x; argv "${y#'①'}" → <x>
        y='"1"'; argv "${y#'"'}" ① → <1"><①>
        y=①x; cat <<EOF\n${y#①} ${u:-①}\nEOF → x ①\n
        argv "`argv \"①\"`" → <<①>>
        argv "${x}[①]" → <[①]>
        argv {a,①} \① → <a><①><①>
        mkdir -p -- "$(dirname -- ①)"; argv a >& ①; cat ./① → <a>
        argv "$(cat <<EOF\n①\nEOF\n)" → <①>
        cat <<EOF\na\\nEOF\n①\nEOF → aEOF\n①\n
        argv "${u:-${u:-①}}" "${u:-$(argv ①)}" → <①><<①>>
        argv "${u:-\①}" → <\①>
        """;

    private const string PowerShellWords = """
        ① → §
        "a ① b" → a § b
        'a''s $x ① "b' → a's $x § "b
        "$①" → $§
        "${u}①" → §
        @'\n$x " ①\n'@ → $x " §
        @" \n' ①\n"@ → ' §
        “‘①’” → ‘§’
        "$(W)" → §
        $(W <# ① #>) → §
        (& { $x = W; $x }) → §
        (@{k = W}).k → §
        (@(1, W)[1]) → §
        ('{0}' -f W) → §
        $(if ($true) { W } else { ① }) → §
        $(foreach ($x in W) { $x }) → §
        $(switch (1) { 1 { W } }) → §
        (Write-Output W) → §
        (W | ForEach-Object { $_ }) → §
        """;

    [Theory]
    [InlineData("bash")]
    [InlineData("zsh")]
    [InlineData("dash")]
    public void An_ordinary_place_takes_every_ordinary_value(string name)
    {
        using var shell = new RealShell(name);
        var cases = Cases(Ordinary(name), Shapes(OrdinaryWords), OrdinaryValues, 300);
        shell.Check(cases, one => one.Trial, (one, result) => result.Refusal ?? Mismatch(one, result));
    }

    [Theory]
    [InlineData("bash")]
    [InlineData("zsh")]
    [InlineData("dash")]
    public void Any_value_arrives_whole_or_is_refused(string name)
    {
        using var shell = new RealShell(name);
        var values = Gen.OneOf(AnyValues, OrdinaryValues);
        var others = Others(shell);
        var cases = Cases([.. Ordinary(name), .. others], Shapes(OrdinaryWords), values, 400);
        // The random values of a shape may all be refused.
        cases.AddRange(others.Select(shape => Case.Of(shape, PlainValue)));
        shell.Check(cases, one => one.Trial, (one, result) => result.Refusal is null ? Mismatch(one, result) : null);
    }

    [Fact]
    public void PowerShell_gets_any_value_whole()
    {
        using var shell = new RealShell("pwsh");
        var commands = Shapes("[Console]::Write([string](W)) → §\nargv W → <§>\n$y = W; argv $y # ① → <§>");
        // pwsh is slow to start, so each script holds many places.
        var places = Seeded.Take(Nested(commands, Shapes(PowerShellWords)), RealShell.Scaled(4) * 50).Chunk(50);
        var values = Seeded.Take(
            Gen.Select(
                AnyValues,
                Gen.OneOf("$(mark)", "’;mark;’", "”;mark;”", "`\"", "\n'@\nmark\n", "@(mark)"),
                string.Concat
            ),
            int.MaxValue
        );
        var cases = places.Zip(values, (shapes, value) =>
            Case.Of(
                new Shape(
                    string.Join('\n', shapes.Select(shape => shape.Code)),
                    string.Concat(shapes.Select(shape => shape.Output))
                ),
                value
            )
        );
        shell.Check([.. cases], one => one.Trial, (one, result) => result.Refusal ?? Mismatch(one, result));
    }

    private static Shape[] Ordinary(string shell)
    {
        var shapes = Shapes(shell == "dash" ? OrdinaryCommands : $"{OrdinaryCommands}\n{OrdinaryBeyondSh}");
        // zsh reads a whole script before it defines an alias, and refuses a glob that matches nothing.
        return shell == "zsh" ? [.. shapes.Where(shape => !Regex.IsMatch(shape.Code, @"^alias|filter\["))] : shapes;
    }

    /// <summary>Without those that this shell lacks or reads otherwise, even when the value is written by hand.</summary>
    private static Shape[] Others(RealShell shell)
    {
        var all = Shapes(OtherCommands);
        var kept = Array.FindAll(all, shape =>
            shell.RunWithoutSnab(shape.Code.Replace("①", PlainValue)) == Case.Of(shape, PlainValue).Output
        );
        Assert.InRange(kept.Length, all.Length / 2, all.Length);
        return kept;
    }

    private static string? Mismatch(Case one, TrialResult result) =>
        result.RanMarker ? "ran"
        : result.Output == one.Output ? null
        : $"wanted [{one.Output}], got [{result.Output}]";

    private static Shape[] Shapes(string lines) =>
        [
            .. lines
                .Split('\n')
                .Select(line => line.Replace(@"\n", "\n").Split(" → "))
                .Select(parts => new Shape(parts[0], parts[1])),
        ];

    private static List<Case> Cases(Shape[] commands, Shape[] words, Gen<string> values, int count) =>
        [.. Seeded.Take(Gen.Select(Nested(commands, words), values, Case.Of), RealShell.Scaled(count))];

    private static Gen<Shape> Nested(Shape[] commands, Shape[] words) =>
        Gen.Select(Gen.OneOf(commands), Gen.OneOf(words).Array[3], (command, inner) =>
            inner.Append(words[0]).Aggregate(command, Shape.Fill)
        );

    private sealed record Shape(string Code, string Output)
    {
        private static readonly Regex Hole = new(@"(?<![\w:])W(?!\w)");

        public static Shape Fill(Shape outer, Shape inner) =>
            Hole.IsMatch(outer.Code)
                ? new(Hole.Replace(outer.Code, _ => inner.Code), outer.Output.Replace("§", inner.Output))
                : outer;
    }

    private sealed record Case(Trial Trial, string Output)
    {
        public static Case Of(Shape shape, string value) =>
            new(new Trial(shape.Code, value), shape.Output.Replace('①', '§').Replace("§", value));
    }
}
