namespace Snab.EndToEnd.Loading;

public class CacheTests
{
    [Fact]
    public void An_edit_that_keeps_size_and_time_is_seen_in_the_file_and_in_an_include()
    {
        using var project = Project
            .WithSnabfile("includes: {i: i.yml}\ntasks: {t: [echo one, {task: 'i:t'}]}")
            .With("i.yml", "tasks: {t: echo one}");
        project
            .Shell(
                "snab t; for f in i.yml .snab.yml; do cp -p $f old; sed s/one/two/ old > $f; touch -r old $f; snab t; done"
            )
            .Is("one\none\none\ntwo\ntwo\ntwo");
    }

    [Fact]
    public void Two_sound_files_that_clash_are_checked_when_they_first_meet()
    {
        using var project = Project
            .WithSnabfile("flags: [{name: x}]\nincludes: {i: {snabfile: i.yml, optional: true}}\ntasks: {t: echo ran}")
            .With("j.yml", "tasks: {u: {flags: [{name: x}], cmds: [echo u]}}");
        project.Shell("snab t && snab --snabfile j.yml u").Is("ran\nu");
        project.Shell("mv j.yml i.yml; snab t").Fails(78, "clashes");
    }

    [Theory]
    [InlineData("for f in $(find ~/.cache/snab -type f); do printf 'junk junk junk' > $f; done")]
    [InlineData("for f in $(find ~/.cache/snab -type f); do head -c 30 $f > cut; mv cut $f; done")]
    [InlineData("rm -r ~/.cache/snab; touch ~/.cache/snab")]
    [InlineData("unset HOME")]
    public void A_damaged_or_missing_cache_changes_nothing(string damage)
    {
        using var project = Project.WithSnabfile("tasks: {t: echo ran}");
        project
            .Shell($"snab t; test -n \"$(find ~/.cache/snab -type f)\" || exit 9; {damage}; snab t; snab t")
            .Is("ran\nran\nran", "");
    }

    [Fact]
    public void It_is_private_and_holds_no_secret()
    {
        using var project = Project.WithSnabfile(
            "vars: {a: {value: hunter2, secret: true}, b: {sh: echo hunter$((1+2))}}\ntasks: {t: 'echo {{ a }} {{ b }}'}"
        );
        project
            .Shell("snab t; printf '%s' 'x-more: {value: \"hunter\\x34\", secret: true}' >> .snab.yml; snab t")
            .Is("hunter2 hunter3\nhunter2 hunter3");
        project
            .Shell(
                "find ~/.cache/snab -perm -g+r -o -perm -o+r; find ~/.cache/snab -type f -exec cat {} + | tr -d '\\0' | grep -ac hunter"
            )
            .Is("0", exitCode: 1);
    }

    [Fact]
    public void It_is_bounded()
    {
        using var project = Project.WithSnabfile("tasks: {t: echo ran}");
        project
            .Shell(
                """
                snab t; cd ~/.cache/snab/*; seq 33000 | xargs touch; cd ~-
                # A large entry always leads to a look at the others.
                { echo 'x-large:'; seq 40000 | sed 's/.*/  k&: v/'; } >> .snab.yml
                snab t; find ~/.cache/snab -type f | wc -l | tr -d ' '
                """
            )
            .Is("ran\nran\n32768");
    }
}
