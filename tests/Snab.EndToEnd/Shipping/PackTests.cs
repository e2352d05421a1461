using System.IO.Compression;

namespace Snab.EndToEnd.Shipping;

public class PackTests
{
    [Fact]
    public void The_executable_needs_nothing_and_speaks_under_the_bundles_name()
    {
        using var project = Packed();
        project
            .Shell("cd /; env -i HOME=$HOME PATH=/usr/bin:/bin ~/boa t 'a b'; ~/boa lib u; ~/boa __complete fish l")
            .Is("run a b data\nu\nlib");
        project.Shell("~/boa --help").Is().Prints("boa <command>").Lacks("snab");
        project
            .Shell("find ~/.cache/snab/bundles -maxdepth 1 -perm -o+x; grep -rl hunter2 ~/.cache")
            .Is("", exitCode: 1);
    }

    [Fact]
    public void First_runs_at_once_and_runs_without_a_home_work()
    {
        using var project = Packed();
        project
            .Shell(
                "for i in $(seq 12); do ~/boa t & done | uniq -c | tr -d ' '; ls -A ~/.cache/snab/bundles | wc -l | tr -d ' '"
            )
            .Is("12rundata\n1", "");
        project.Shell("boa=~/boa; mkdir tmp; env -u HOME TMPDIR=$PWD/tmp $boa t").Is("run data");
    }

    [Fact]
    public void Packing_gives_the_same_bytes_and_replaces_only_a_bundle()
    {
        using var project = Packed();
        project
            .Shell(
                "~/boa origin pack -o one --with ~/.cache/snab/bundles/*/files/data && cp one two && ~/boa origin pack -o one --with ~/.cache/snab/bundles/*/files/data && cmp one two && cmp one ~/boa"
            )
            .Is();
        project.Shell("echo mine > three; ~/boa origin pack -o three").Fails(1, "--force");
    }

    [Fact]
    public void A_damaged_executable_says_so()
    {
        using var project = Packed();
        project
            .Shell(
                "printf XXXX | dd of=$HOME/boa bs=1 seek=$(($(wc -c < ~/boa) - 100)) conv=notrunc 2>/dev/null; ~/boa t"
            )
            .Fails(1, "damaged");
    }

    [Theory]
    [InlineData("files/.snab.yml", "ran", 0)]
    [InlineData("../../../../escaped", "", 1)]
    public void The_first_releases_format_opens_and_cannot_write_outside_its_folder(
        string entry,
        string stdout,
        int exitCode
    )
    {
        SnabBinary.RequireNative();
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in new[] { ("manifest", "boa\n.snab.yml"), (entry, "tasks: {t: echo ran}") })
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(text);
            }
        }
        var archive = bytes.ToArray();
        using var project = new Project();
        File.WriteAllBytes(
            project.PathOf("boa"),
            [
                .. File.ReadAllBytes(SnabBinary.Path),
                .. archive,
                .. BitConverter.GetBytes((long)archive.Length),
                .. System.IO.Hashing.XxHash128.Hash(archive),
                .. "snabpak1"u8,
            ]
        );
        // The copy is run, since a parallel test's child may still hold the original open for writing.
        project.Shell("cp boa run; chmod +x run; ./run t").Is(stdout, exitCode: exitCode);
        project.Shell("find .. -name escaped").Is("");
    }

    [Fact]
    public void An_included_file_brings_its_own_files()
    {
        SnabBinary.RequireNative();
        using var project = Project
            .WithSnabfile("includes: {db: ../db}")
            .With("../db/.snab.yml", "{files: ['*.sql'], tasks: {t: 'cat {{ snabfileDir }}/a.sql'}}")
            .With("../db/a.sql", "select");
        project.Shell("snab pack -o boa && rm -r ../db && ./boa db t").Is("select");
    }

    private static Project Packed()
    {
        SnabBinary.RequireNative();
        var project = Project
            .WithSnabfile(
                "files: [scripts]\nincludes: {lib: lib/more.yml}\ntasks: {t: {args: [{name: a, multiple: true}], dir: ., cmds: ['scripts/run {{ a }}']}}"
            )
            .With("lib/more.yml", "tasks: {u: echo u}")
            .With("scripts/run", "#!/bin/sh\necho run \"$@\" $(cat data)\n")
            .With("scripts/.env.prod", "hunter2")
            .With("data", "data");
        project
            .Shell("snab pack -o ~/boa --with data && rm -r .snab.yml lib scripts data")
            .Is()
            .Says("Left out scripts/.env.prod");
        return project;
    }
}
