namespace Snab.EndToEnd.Engine;

public class FreshnessTests
{
    public FreshnessTests() => SnabBinary.RunSliceIfOrdinary();

    private const string Build = """
        tasks:
          b:
            flags: [{name: mode, value: x}]
            method: '{{ environ.METHOD }}'
            sources: ['src/**/*.{c,h}', {exclude: src/skip/**}]
            generates: [out]
            cmds: ['echo built {{ mode }}; touch out; test ! -e fail; if test -e die; then kill -KILL $PPID; fi']
        """;

    [Theory]
    [InlineData("true", false)]
    [InlineData("touch src/a/x.c; echo > src/skip/y.c; echo > src/z.txt; echo > src/.hidden.c", false)]
    [InlineData("cp -R . ../moved; cd ../moved", false)]
    [InlineData("echo 2 > src/a/x.c", true)]
    [InlineData("sleep 0.2; snab b; cp -p src/a/x.c old; echo 2 > src/a/x.c; touch -r old src/a/x.c", true)]
    [InlineData("touch src/new.h", true)]
    [InlineData("mv src/a/x.c src/x.c", true)]
    [InlineData("rm out", true)]
    [InlineData("snab b --mode y > /dev/null", true)]
    [InlineData("sed -i.bak 's,touch out,touch ./out,' .snab.yml", true)]
    [InlineData("for f in .snab/*; do echo junk > $f; done", true)]
    [InlineData("echo 2 > src/a/x.c; snab --dry b; snab --status b", true)]
    [InlineData("touch fail; snab --force b > /dev/null; rm fail", true)]
    [InlineData("touch die; snab --force b > /dev/null; rm die", true)]
    public void By_checksum_a_task_reruns_exactly_when_it_must(string change, bool reruns) =>
        Check("checksum", change, reruns);

    [Theory]
    [InlineData("true", false)]
    [InlineData("touch -t 209901010000 src/a/x.c", true)]
    [InlineData("rm out", true)]
    [InlineData("snab b --mode y > /dev/null", true)]
    [InlineData("touch fail; snab --force b > /dev/null; rm fail", true)]
    public void By_timestamp_too(string change, bool reruns) => Check("timestamp", change, reruns);

    [Fact]
    public void State_from_the_first_release_is_still_understood()
    {
        using var project = Project
            .WithSnabfile("tasks: {b: {sources: [in], cmds: [echo built]}}")
            .With("in", "1")
            .With(".snab/b-c9debf73ece4", "snab-state 1 3ddf3b51a23536892fe690de81ff9318 1797570195898090800\n");
        project.Run("b").Is("").Says("up to date");
    }

    [Fact]
    public void Gitignore_rules_nest_and_negate()
    {
        using var project = Project
            .WithSnabfile(
                "use_gitignore: true\ntasks: {t: {dir: p, sources: ['**/*'], cmds: ['echo {{ TASK_SOURCES }}']}}"
            )
            .With(".git/HEAD", "")
            .With(".gitignore", "*.log\nbuild/\n/p/top\n")
            .With("p/sub/.gitignore", "!keep.log\n");
        project
            .Shell("cd p; mkdir build; touch a a.log top build/keep.log sub/keep.log sub/b.log sub/top; snab t")
            .Is("a sub/keep.log sub/top");
    }

    [Fact]
    public void Status_decides_and_initial_status_asks_once()
    {
        using var project = Project.WithSnabfile(
            "tasks: {t: [{task: g}, {task: g}, rm f, {task: g}], g: {status: [test -e f], cmds: [touch f; echo g]}, u: [{task: h}, rm f, {task: h}], h: {initial_status: true, status: [test -e f], cmds: [touch f; echo h]}}"
        );
        project.Run("t").Is("g\ng");
        project.Shell("rm f; snab u").Is("h");
    }

    [Theory]
    [InlineData("[src, {exclude: src/skip}]", "touch src/deep/new", "ran")]
    [InlineData("[src, {exclude: src/skip}]", "touch src/skip/new", "")]
    [InlineData("['srcc/**']", "true", "ran")]
    public void A_folder_stands_for_its_files_and_no_file_is_never_fresh(string sources, string change, string stdout)
    {
        using var project = Project
            .WithSnabfile($"tasks: {{t: {{sources: {sources}, generates: [out], cmds: ['mkdir -p out; echo ran']}}}}")
            .With("src/deep/a", "")
            .With("src/skip/b", "");
        project.Run("t").Is("ran");
        project.Shell($"{change}; snab t").Is(stdout);
    }

    private static void Check(string method, string change, bool reruns)
    {
        using var project = Project.WithSnabfile(Build).With("src/a/x.c", "1\n").With("src/skip/y.c", "1\n");
        project.Environment["METHOD"] = method;
        project.Run("b").Is("built x");
        project.Shell($"{change}; snab b").Is(reruns ? "built x" : "");
    }

    [Theory]
    [InlineData("echo 2 > VERSION; snab build", "2 a e")]
    [InlineData("snab build --set V=3", "3 a e")]
    [InlineData("snab build --set OWN=b", "1 b e")]
    [InlineData("sed -i.bak 's/OWN: a/OWN: b/' .snab.yml; snab build", "1 b e")]
    [InlineData("sed -i.bak 's/E: e/E: f/' .snab.yml; snab build", "1 a f")]
    public void A_value_that_only_a_called_task_uses_is_an_input(string change, string prints)
    {
        using var project = Project
            .WithSnabfile(
                """
                vars: {V: {sh: cat VERSION}, UNUSED: {sh: 'echo $$'}}
                tasks:
                  stamp: {vars: {OWN: a}, env: {E: e}, cmds: ['echo {{ V }} {{ OWN }} $E']}
                  build: {sources: [in], cmds: [{task: stamp}]}
                """
            )
            .With("VERSION", "1")
            .With("in", "");
        project.Shell($"snab build; snab build; {change}").Is($"1 a e\n{prints}");
    }

    [Theory]
    [InlineData("echo 2 > lib.c", "2 1 1")]
    [InlineData("echo 2 > VERSION", "1 2 1")]
    [InlineData("echo E=2 > stamp.env", "1 1 2")]
    [InlineData("echo 2 > other", "")]
    public void A_file_that_only_a_called_task_reads_is_an_input(string change, string prints)
    {
        using var project = Project
            .WithSnabfile(
                """
                tasks:
                  compile: {sources: [lib.c], generates: [lib.o], cmds: [cp lib.c lib.o]}
                  objects: {deps: [compile]}
                  stamp:
                    vars: {V: {sh: 'echo >> asked; cat VERSION'}}
                    dotenv: [stamp.env]
                    cmds: ['echo $(cat lib.o) {{ V }} $E']
                  build: {sources: [in], cmds: [{task: objects}, {task: stamp}]}
                """
            )
            .With("lib.c", "1")
            .With("VERSION", "1")
            .With("stamp.env", "E=1")
            .With("in", "");
        project.Shell("snab build; snab build; grep -c '' asked").Is("1 1 1\n1");
        project.Shell($"{change}; snab build; snab build").Is(prints);
    }

    [Theory]
    [InlineData("echo $$ > gen.c, {task: compile}", "compiled")]
    [InlineData("{task: compile}, test -e edited || echo 2 | tee edited > gen.c", "compiled\ncompiled")]
    public void A_called_tasks_source_may_change_before_its_turn_and_not_after(string cmds, string prints)
    {
        using var project = Project
            .WithSnabfile(
                $$"""
                tasks:
                  compile: {sources: [gen.c], cmds: [echo compiled]}
                  build: {sources: [in], cmds: [{{cmds}}]}
                """
            )
            .With("gen.c", "1")
            .With("in", "");
        project.Shell("snab build; snab build; snab build").Is(prints);
    }

    [Fact]
    public void A_call_is_followed_although_the_run_itself_gives_its_values()
    {
        using var project = Project
            .WithSnabfile(
                """
                tasks:
                  stamp: {generates: [b.env], cmds: ['echo B=$$ > b.env']}
                  show: {args: [{name: word}], dotenv: [b.env], sources: [data], cmds: ['echo {{ word }} $(cat data)']}
                  build:
                    sources: [in]
                    cmds: [{cmd: echo p, capture: o}, {task: stamp}, {task: show, vars: {word: '{{ o.stdout }}'}}]
                """
            )
            .With("data", "1")
            .With("in", "");
        project.Shell("snab build; snab build; echo 2 > data; snab build; snab build").Is("p 1\np 2");
    }

    [Theory]
    [InlineData("args: [{name: n}],", "common.h")]
    [InlineData("args: [{name: n}],", "x.c")]
    [InlineData("requires: {vars: [n]},", "x.c")]
    public void A_captured_value_in_a_called_tasks_patterns_may_be_any_name(string declared, string changed)
    {
        using var project = Project
            .WithSnabfile(
                $$$"""
                tasks:
                  use: { {{{declared}}} sources: ['{{ n }}.c', common.h], generates: ['{{ n }}.o'], cmds: ['echo built | tee {{ n }}.o']}
                  top: {sources: [in], cmds: [{cmd: echo x, capture: c}, {task: use, vars: {n: '{{ c.stdout }}'}}]}
                """
            )
            .With("x.c", "1")
            .With("common.h", "1")
            .With("in", "");
        project.Shell($"snab top; snab top; echo 2 > {changed}; snab top; snab top").Is("built\nbuilt");
    }
}
