using Snab.Core.Diagnostics;
using Snab.Core.Processes;
using Snab.Core.Shells.Posix;

namespace Snab.Tests.Shells;

/// <summary>What snab decides where the only bash is that of macOS. That bash itself is not at hand.</summary>
public class OldBashTests
{
    [Fact]
    public void Globstar_is_left_out_for_a_cmd_that_has_no_use_for_it() =>
        Assert.Equal(["nullglob"], OldBash.Shopt(["globstar", "nullglob"], "ls *.c"));

    [Theory]
    [InlineData("globstar", "ls **/*.c")]
    [InlineData("globstar", null)]
    [InlineData("lastpipe", "ls | read x")]
    [InlineData("dirspell", "ls")]
    public void An_option_that_it_lacks_is_refused_by_name(string option, string? script)
    {
        var failure = Assert.Throws<Refusal>(() => OldBash.Shopt([option], script));
        Assert.Contains($"no option '{option}'", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Another_bash_is_preferred_to_the_systems_wherever_it_is_on_PATH()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "it has no /bin/bash");
        using var folder = new TempFolder();
        var newer = folder.Write("brew/bash", "#!/bin/sh\n");
        Assert.Equal(newer, ProgramSearch.NewerBash($"/bin:{folder.PathOf("brew")}"));
    }
}
