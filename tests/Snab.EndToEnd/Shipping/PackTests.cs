using System.IO.Compression;

namespace Snab.EndToEnd.Shipping;

public class PackTests
{
    [Fact]
    public void It_says_when_the_files_folder_will_be_in_the_cache()
    {
        SnabBinary.RequireNative();
        using var project = Project.WithSnabfile("dir: .\ntasks: {t: pwd}");
        project.Run("pack", "--output", "packed").Is().Says("'dir' will be in the cache");
    }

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

    [Theory]
    [InlineData("rm files/data")]
    [InlineData("rm -r files/scripts files/lib")]
    [InlineData("rm index files/data")]
    [InlineData("truncate -s 20 index; rm files/data")]
    [InlineData("find . -type f -delete")]
    public void What_a_cleaner_removed_is_restored(string cleaning)
    {
        using var project = Packed();
        project.Shell($"~/boa t; (cd ~/.cache/snab/bundles/*; {cleaning}); ~/boa t").Is("run data\nrun data");
    }

    [Fact]
    public void A_removal_is_noticed_in_a_large_folder_whose_time_the_cleaner_puts_back()
    {
        SnabBinary.RequireNative();
        Assert.SkipUnless(OperatingSystem.IsLinux(), "elsewhere every start looks at every file");
        using var project = Project.WithSnabfile("files: [d]\ntasks: {t: 'cat {{ snabfileDir }}/d/7'}");
        string Index() => project.Shell("./boa t > /dev/null; cksum ~/.cache/snab/bundles/*/index").Is().Stdout;
        project.Shell("mkdir d; for i in $(seq 200); do echo $i > d/$i; done; snab pack -o boa").Is();
        var first = Index();
        Wait.Until(() => Index() != first, () => "the index never noted that the folder was whole");
        project
            .Shell("d=$(echo ~/.cache/snab/bundles/*/files/d); touch -r $d was; rm $d/7; touch -r was $d; ./boa t")
            .Is("7");
    }

    [Fact]
    public void A_replaced_programs_files_go_once_no_run_uses_them()
    {
        SnabBinary.RequireNative();
        using var project = Project.WithSnabfile(
            "files: [v]\ntasks: {t: 'cat {{ snabfileDir }}/v', slow: 'read _ < gate; cat {{ snabfileDir }}/v'}"
        );
        project
            .Shell(
                """
                release() { echo $1 > v; snab pack -o $2; }
                kept() { echo kept $(sort ~/.cache/snab/bundles/*/files/v); }
                release 0 other; ./other t
                release 1 boa; mkfifo gate; ./boa slow & exec 3> gate
                release 2 boa; ./boa t; kept
                echo >&3; wait; ./boa t; kept
                """
            )
            .Is("0\n2\nkept 0 1 2\n1\n2\nkept 0 2");
    }

    [Fact]
    public void What_was_not_run_for_a_month_goes_and_what_is_not_snabs_stays()
    {
        using var project = Packed();
        var (old, recent) = (new string('0', 32), new string('1', 32));
        project
            .Shell(
                $"""
                ~/boa t; cd ~/.cache/snab/bundles; own=$(ls)
                mkdir {old} .{old}-abcdefgh.ijk mine; touch -t 202001010000 * .0*; mkdir {recent}
                (cd; ~/boa t); ls -A | grep -v $own
                """
            )
            .Is($"run data\nrun data\n{recent}\nmine");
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

    [Fact]
    public void A_script_goes_along_and_a_forgotten_file_is_named()
    {
        SnabBinary.RequireNative();
        using var project = Project
            .WithSnabfile(
                "args: [{name: word}]\nscript: main.sh\ntasks: {t: {internal: true, cmds: ['cat {{ snabfileDir }}/data {{ snabfileDir }}/main.sh']}}"
            )
            .With("main.sh", "argv \"$@\"\n")
            .With("data", "");
        project.Shell("snab pack -o ~/boa").Is().Says("data is used by a cmd, but is not packed").Lacks("main.sh");
        project.Shell("snab pack -o ~/boa --with data").Is().Lacks("not packed");
        project.Shell("rm main.sh; ~/boa help").Is("<help>");
    }

    [Fact]
    public void Its_launcher_runs_the_program_and_outlasts_the_cache()
    {
        using var project = Packed();
        project.Shell("~/boa install --bin-dir ~/bin && rm -r ~/.cache && ~/bin/boa t").Is("run data");
        project.Shell("~/bin/boa uninstall --bin-dir ~/bin && ls ~/bin").Is("");
        // Where the program lies in the launcher's place, only the completion and the man page come and go.
        project.Shell("~/boa install --force --bin-dir ~ && ~/boa t").Is("run data").Says("boa.1");
        project.Shell("~/boa uninstall --bin-dir ~ && ~/boa t").Is("run data").Says("Removed");
    }

    [Theory]
    [InlineData("release/snab")]
    [InlineData("release.tar.gz")]
    [InlineData("release.zip")]
    [InlineData("earlier")]
    public void Another_snab_can_be_the_runtime(string runtime)
    {
        SnabBinary.RequireNative();
        using var project = Project.WithSnabfile("tasks: {t: echo ran}");
        project
            .Shell(
                "mkdir release; cp ../bin/snab release; echo other >> release/snab; tar -cf - release | gzip -1 > release.tar.gz"
            )
            .Is();
        ZipFile.CreateFromDirectory(
            project.PathOf("release"),
            project.PathOf("release.zip"),
            CompressionLevel.NoCompression,
            true
        );
        project
            .Shell(
                $"release/snab pack -o earlier && snab pack -o boa --runtime {runtime} && cmp boa earlier && ./boa t"
            )
            .Is("ran");
    }

    [Fact]
    public void The_runtime_decides_the_ending_and_must_be_snab()
    {
        using var project = Project.WithSnabfile("tasks: {t: echo ran}").With("snab.exe", "MZ Snab.Core");
        project.Shell("snab pack -o boa --runtime snab.exe && ls boa*").Is("boa.exe");
        project.Shell("seq 9999 > snab; tar -czf - snab | head -c 5000 > cut.tar.gz; gzip snab").Is();
        foreach (var runtime in new[] { "/bin/sh", "cut.tar.gz", "snab.gz", "absent", "." })
            project.Run("pack", "-o", "boa", "--runtime", runtime).Fails(1, "neither a native snab");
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
