using System.Diagnostics;
using System.Text;
using Snab.Cli.Install;
using Snab.Core.Processes;

namespace Snab.Tests.Shells;

/// <summary>The parts meant for macOS and Windows, as far as they can run anywhere.</summary>
public class OtherSystemTests
{
    [Fact]
    public void CliWrap_passes_words_folder_environment_output_and_exit_code()
    {
        using var folder = new TempFolder();
        var output = new StringBuilder();
        var context = new ProcessContext(folder.Root, new Dictionary<string, string?> { ["A"] = "é" })
        {
            Stdout = bytes => output.Append(Encoding.UTF8.GetString(bytes)),
            HasNoInput = true,
        };
        folder.Write("here", "file");
        var exitCode = PortableProcess.Run(
            Programs.Require("sh"),
            ["sh", "-c", "cat - here; echo \" $A $1\"; exit 3", "name", "a \"b\""],
            context,
            new ProcessTree(isInteractive: false, signalsSeen: 0)
        );
        Assert.Equal((3, "file é a \"b\"\n"), (exitCode, output.ToString()));
    }

    [Fact]
    public void The_PowerShell_launcher_passes_words_whole_and_returns_the_exit_code()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "the stand-in for snab is a shell script");
        using var folder = new TempFolder();
        var (file, snab) = (
            folder.Write("it's $(é)/file", ""),
            folder.Write("it's $(é)/snab", "#!/bin/sh\nprintf '<%s>' \"$@\"; exit 3\n")
        );
        var launcher = folder.Write("boa.ps1", Launchers.PowerShell("boa", file, snab));
        using var pwsh = Process.Start(
            new ProcessStartInfo(
                Programs.Require("pwsh"),
                ["-NoProfile", "-Command", $"& '{launcher}' 'a b' '' '$x'; exit $LASTEXITCODE"]
            )
            {
                RedirectStandardOutput = true,
            }
        )!;
        Assert.Equal($"<--bundle><boa><{file}><a b><><$x>", pwsh.StandardOutput.ReadToEnd());
        pwsh.WaitForExit();
        Assert.Equal(3, pwsh.ExitCode);
    }

    [Fact]
    public void The_cmd_launcher_keeps_percent_signs_and_ampersands_as_text() =>
        Assert.Contains(
            "\"C:\\a&b\\snab.exe\" --bundle boa \"C:\\100%%\\.snab.yml\" %*\r\n",
            Launchers.Cmd("boa", @"C:\100%\.snab.yml", @"C:\a&b\snab.exe"),
            StringComparison.Ordinal
        );
}
