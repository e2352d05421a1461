namespace Snab.EndToEnd.Harness;

/// <summary>An interactive shell in a real terminal: a tmux server of its own, in a project's folder.</summary>
internal sealed class Terminal : IDisposable
{
    private readonly Project _project;
    private readonly string _tmux = Programs.Require("tmux");
    private readonly string _socket;

    /// <param name="shell">The shell's command line. By default it is bash, whose prompt is then waited for.</param>
    public Terminal(Project project, string? shell = null, int columns = 100, int rows = 40)
    {
        (_project, _socket) = (project, Path.Join(project.Home, $"tmux-{Guid.NewGuid():N}"[..12]));
        shell ??= $"env PS1='ready$ ' {Programs.Require("bash")} --norc --noprofile";
        Tmux(
            "-u",
            "-f",
            "/dev/null",
            "new-session",
            "-d",
            "-x",
            $"{columns}",
            "-y",
            $"{rows}",
            "/bin/sh",
            "-c",
            "exec " + shell
        );
        if (shell.Contains("ready$", StringComparison.Ordinal))
            Shows("ready$");
    }

    public string Screen =>
        Tmux("capture-pane", "-p", "-J")
            .TrimEnd()
            .Split('\n')
            .Aggregate((above, line) => $"{above.TrimEnd(' ')}\n{line}");

    public bool ShowsCursor => Tmux("display-message", "-p", "#{cursor_flag}").Trim() == "1";

    /// <summary>The screen with the escape sequences for its colours.</summary>
    public string ColouredScreen => Tmux("capture-pane", "-p", "-e");

    public bool HasColour => ColouredScreen.Contains('\e');

    /// <summary>Types text, letter for letter.</summary>
    public Terminal Type(string text)
    {
        // tmux takes a final semicolon for the end of its own command.
        Tmux("send-keys", "-l", "--", text.EndsWith(';') ? text[..^1] + "\\;" : text);
        return this;
    }

    /// <summary>Presses keys by tmux's names, such as Enter, Tab, Down and C-c.</summary>
    public Terminal Press(params string[] keys)
    {
        Tmux(["send-keys", .. keys]);
        return this;
    }

    /// <summary>Types text, and at each tab in it waits for the completion, since PowerShell garbles what is typed ahead.</summary>
    public Terminal TypeCompleting(string text)
    {
        var parts = text.Split('\t');
        foreach (var part in parts[..^1])
        {
            var before = (part == "" ? this : Type(part)).EndsWith(part).Screen;
            Press("Tab");
            Wait.Until(() => Screen != before, () => $"Tab changed nothing:\n{Screen}");
        }
        return parts[^1] == "" ? this : Type(parts[^1]);
    }

    /// <summary>Waits until the text is the last thing on the screen.</summary>
    public Terminal EndsWith(string text)
    {
        Wait.Until(
            () => Screen.EndsWith(text, StringComparison.Ordinal),
            () => $"wanted '{text}' at the end of the screen:\n{Screen}"
        );
        return this;
    }

    public Terminal Enter(string line) => Type(line).Press("Enter");

    /// <summary>Waits until the screen has the text.</summary>
    public Terminal Shows(string text)
    {
        Wait.Until(
            () => Screen.Contains(text, StringComparison.Ordinal),
            () => $"wanted '{text}' on the screen:\n{Screen}"
        );
        return this;
    }

    public void Dispose() => Project.Finish(_project.Start(_tmux, "-S", _socket, "kill-server"));

    private string Tmux(params string[] words) =>
        Project.Finish(_project.Start(_tmux, ["-S", _socket, .. words])).Is().Stdout;
}
