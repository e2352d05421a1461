namespace Snab.EndToEnd.Shipping;

public class CompletionTests
{
    private const string File = """
        tasks:
          deploy:
            description: Roll it out
            args: [{name: what, complete: {sh: 'printf "%s\n" "web app" "it''s" www:{{ stage }} "\$(touch pwned)"'}}]
            flags:
              - {name: stage, usage: Where to, choices: [dev, prod]}
              - {name: in, type: file}
              - {name: out, type: dir}
              - {name: slow, complete: {sh: sleep 300}}
              - {name: secret-switch, type: bool, hidden: true}
            cmds: ['argv {{ what }} {{ stage }} {{ in | base }} {{ out | base }}']
          db:up: {description: Go up, cmds: [echo went up]}
          db:down: {description: Go down, cmds: [echo went down]}
          helper: {internal: true}
          net: {tasks: {ping: {description: Knock}}}
        """;

    // What install wrote is found by bash and fish themselves, and by zsh through fpath.
    private static readonly Dictionary<string, string> Shells = new()
    {
        ["bash"] =
            "bash --rcfile <(echo 'PS1=\"go> \"; . /usr/share/bash-completion/bash_completion 2>/dev/null || . <(boa completion bash)')",
        ["zsh"] =
            "echo 'PS1=\"go> \"; fpath+=(~/.local/share/zsh/site-functions); autoload compinit; compinit -u' > ~/.zshrc; zsh -d",
        ["fish"] =
            "mkdir -p ~/.local/share/fish/generated_completions; fish -C 'function fish_prompt; echo -n go\\>\\ ; end; set fish_autosuggestion_enabled 0'",
        ["nu"] =
            "boa completion nushell > ~/boa.nu; nu --no-config-file --no-history --execute 'source ~/boa.nu; $env.PROMPT_COMMAND = \"go\"; $env.PROMPT_INDICATOR = \"> \"; $env.PROMPT_COMMAND_RIGHT = \"\"'",
        ["pwsh"] =
            "pwsh -NoProfile -NoLogo -NoExit -c 'function prompt { \"go\" + \"> \" }; Set-PSReadLineOption -PredictionSource None; Set-PSReadLineKeyHandler Ctrl+o MenuComplete; boa completion powershell | Out-String | iex'",
    };

    [Theory]
    [InlineData("bash")]
    [InlineData("zsh")]
    [InlineData("fish")]
    [InlineData("pwsh")]
    [InlineData("nu")]
    public void Tab_completes_an_installed_program_in_a_real_shell(string shell)
    {
        SnabBinary.RequireNative();
        Programs.Require(shell);
        using var project = Project.WithSnabfile(File).With("my dir/a b.txt", "");
        project.Shell("snab install --bin-dir ../bin").Is();
        using var terminal = new Terminal(project, rows: 80).Enter("clear; " + Shells[shell]);
        // These add no space after a finished word.
        var isBare = shell is "pwsh" or "nu";
        var next = isBare ? " " : "";
        void Run(string typed, string result) =>
            terminal.EndsWith("go>").TypeCompleting(typed.Replace("_", next)).Press("Enter").Shows(result);

        Run("boa db:u\t", "went up");
        Run("boa dep\t_we\t_--st\t_p\t", "<web app><prod>");
        Run("boa deploy it\t_--stage=d\t", "<it's><dev>");
        Run("boa deploy --stage prod www:\t", "<www:prod><prod>");
        Run(isBare ? "boa deploy x --in 'my dir/a\t" : "boa deploy x --in=my\t\t", "<x><a b.txt>");
        Run("boa deploy y --out my\t", "<y><.><my dir>");
        Assert.False(project.Has("pwned"));
        terminal
            .EndsWith("go>")
            .Type("boa db:")
            .Press(
                shell == "pwsh" ? ["C-o"]
                : shell == "bash" ? ["Tab", "Tab"]
                : ["Tab"]
            )
            .Shows("Go up");
    }

    [Theory]
    [InlineData("h", "help\tShow help for a command")]
    [InlineData(
        "deploy --s",
        "--stage\tWhere to\n--slow\n--since\tRun only what the changes since this git commit reach\n--set\tGive a variable another value, as NAME=value\n--status\tRun nothing, and fail unless the task is up to date\n--summary\tDescribe the task and its cmds\n--silent\tDo not print the cmds"
    )]
    [InlineData("deploy --slow ''", "")]
    [InlineData("help db:u", "db:up\tGo up")]
    [InlineData("net:p", "net:ping\tKnock")]
    [InlineData("completion p", "powershell")]
    [InlineData("nope ''", "")]
    public void The_engine_offers_what_can_stand_there(string words, string candidates)
    {
        using var project = Project.WithSnabfile(File);
        project.Shell($"snab __complete fish {words}").Is(candidates, "");
    }

    [Fact]
    public void Under_its_own_name_snab_completes_the_file_of_the_current_folder()
    {
        Programs.Require("fish");
        using var project = Project
            .WithSnabfile(File)
            .With("other/Taskfile.yml", "{version: 3, tasks: {'de:ep': {desc: Deep}}}")
            .With("broken/.snab.yml", "[");
        project
            .Shell(
                "fish --no-config -c 'snab completion fish | source; for d in . other ../broken; cd $d; complete -C \"snab de\"; end'"
            )
            .Is("deploy\tRoll it out\nde:ep\tDeep", "");
    }
}
