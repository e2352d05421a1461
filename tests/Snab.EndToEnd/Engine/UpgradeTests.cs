using System.Runtime.InteropServices;

namespace Snab.EndToEnd.Engine;

/// <summary>The state here was written by snab 1.0, for exactly these files.</summary>
public class UpgradeTests
{
    private const string Snabfile = """
        dir: .
        env: {LEVEL: one}
        includes: {lib: lib}
        tasks:
          plain:
            deps: ['lib:make']
            flags: [{name: mode, value: x}]
            sources: [in]
            generates: [out]
            cmds: [{cmd: echo, capture: c}, 'echo {{ c.stdout }}{{ environ.LEVEL }} {{ snabfileDir }}/plain | tr / "\n" | tail -1 | tee out', {task: note}]
          note: {sources: [in], cmds: [{cmd: 'true', if: test -e in}]}
          guarded: {status: [test -e mark], generates: [mark], cmds: [echo guarded | tee mark]}
          kept:
            deps: ['lib:make', guarded]
            cache: {env: [CC], key: v1}
            sources: [in]
            generates: [dist]
            cmds: ['mkdir -p dist; echo kept | tee dist/a', {cmd: 'true', if: test -e in}, {task: say}]
          say: {cmds: ['true']}
        """;

    [Theory]
    [InlineData("true", "")]
    [InlineData("echo 2 > in", "plain")]
    [InlineData("rm out", "plain")]
    [InlineData("echo new > lib/src; snab lib make", "new\nplain")]
    [InlineData("snab plain; echo edit > out", "plain")]
    public void A_task_stays_up_to_date_until_something_changes(string change, string said)
    {
        using var project = Released();
        project.Shell($"{change}; snab plain; snab plain").Is(said);
        Assert.False(project.Has(".snab/plain-eea5dc04d200"));
    }

    [Fact]
    public void So_does_a_task_with_cache()
    {
        var isSameMachine = OperatingSystem.IsLinux() && RuntimeInformation.OSArchitecture == Architecture.X64;
        Assert.SkipUnless(isSameMachine, "the key names the system");
        using var project = Released();
        project.Shell("CC=1 snab --status kept || snab kept; snab kept").Is("");
    }

    [Fact]
    public void The_old_record_still_names_a_changed_source()
    {
        using var project = Released();
        project.Shell("echo 2 > in; snab --why plain | grep -A1 ^plain").Is("plain would run\n  changed: in");
    }

    [Fact]
    public void A_taskfiles_state_counts_too()
    {
        using var project = Project
            .WithTaskfile("tasks: {b: {sources: [in], cmds: [echo built]}}")
            .With("in", "1\n")
            .With(".task/snab/b-9905354dcd60", "snab-state 2 49aa06f226635823289a0c6a44349273 0\n");
        project.Shell("snab b; snab b; echo 2 > in; snab b").Is("built");
    }

    private static Project Released() =>
        Project
            .WithSnabfile(Snabfile)
            .With(
                "lib/.snab.yml",
                "schema_version: '1'\ndir: .\ntasks: {make: {sources: [src], generates: [made], cmds: [cat src | tee made]}}\n"
            )
            .With("in", "1\n")
            .With("lib/src", "lib\n")
            .With("lib/made", "lib\n")
            .With("out", "plain\n")
            .With("mark", "guarded\n")
            .With("dist/a", "kept\n")
            .With(".snab/guarded-f709dbf1fe74", "snab-state 2 status 1\nmark\0")
            .With(
                ".snab/kept-104d4c92d143",
                "snab-state 2 f4042eae1df82d86e211945bb17860393e1b42cf327a9c1167726717481bafc0 1\ndist/a\0"
            )
            .With(".snab/lib-make-e4445a684519", "snab-state 2 e6241192e608faab7da01e64ac74fd9e 1\nlib/made\0")
            .With(".snab/plain-eea5dc04d200", "snab-state 2 cda85676699ef43f29f15983ce518db1 1\nout\0")
            .With(
                ".snab/plain-eea5dc04d200.inputs",
                "snab-inputs 1 cda85676699ef43f29f15983ce518db1\nsource\0in\0fc6e7058defa60dd\0"
            );
}
