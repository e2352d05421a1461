namespace Snab.Core.Shells.PowerShell;

/// <summary>The file that PowerShell is given: a cmd's script, with its arguments and what makes a failure end it.</summary>
internal static class PowerShellFile
{
    /// <summary>The policy of Windows would refuse any script file.</summary>
    public static readonly string[] Options = ["-NoLogo", "-NoProfile", "-ExecutionPolicy", "Bypass", "-File"];

    private const string StopOnErrors = "$ErrorActionPreference = 'Stop'; ";

    private const string StopOnPrograms =
        "$PSNativeCommandUseErrorActionPreference = $true; "
        + "trap [System.Management.Automation.NativeCommandExitException] { exit $_.Exception.ExitCode }; ";

    // The blank line ends a statement that the script left open with a backtick.
    private const string ExitAsLastProgram = "\n\nif (Test-Path variable:LASTEXITCODE) { exit $LASTEXITCODE }\n";

    /// <param name="isVersion5">It cannot stop at a program that fails, so the last program's exit code counts.</param>
    public static string Text(Script script, IReadOnlyList<string> arguments, bool isVersion5)
    {
        // On its own command line, words that look like parameters would be taken apart.
        var values = $"$args = @({string.Join(", ", arguments.Select(PowerShellScript.Quote))}); ";
        foreach (var (name, text) in script.Overflow)
            values += $"${name} = {PowerShellScript.Quote(text)}; ";
        // Windows has no empty variables.
        if (script.Variables.FirstOrDefault(variable => variable.Value != "").Key is { } kept)
            values += $"if ($null -eq $env:{kept}) {{ throw '{Script.LostValues}' }}; ";
        // Without the byte order mark, version 5 reads the file in the system's code page.
        return isVersion5
            ? $"\uFEFF{StopOnErrors}{values}{script.Code}{ExitAsLastProgram}"
            : $"\uFEFF{StopOnErrors}{StopOnPrograms}{values}{script.Code}";
    }
}
