using Snab.Core.Notation;

namespace Snab.Core.Shells.Posix.Uses;

/// <summary>The commands and variables that a shell keeps for itself. A test holds these against the real shells.</summary>
internal static class ShellVocabulary
{
    // Beyond bash's. The last line is what zsh's own modules bring.
    private const string ZshBuiltins =
        " - autoload bindkey bye chdir compadd comparguments compcall compctl compdescribe compfiles compgroups"
        + " compquote compset comptags comptry compvalues disable echotc echoti emulate float functions getln integer"
        + " limit log noglob print private pushln r rehash sched setopt ttyctl unfunction unhash unlimit unsetopt vared"
        + " whence where which zcompile zformat zle zmodload zparseopts zregexparse zstyle"
        + " pcre_compile pcre_match strftime syserror sysopen sysread sysseek syswrite zpty zselect zstat zsystem ";

    private const string EvaluatedVariables =
        " BASHPID COLUMNS EGID ENV EPOCHREALTIME EPOCHSECONDS EUID FUNCNEST GID GROUPS HISTCMD HISTFILESIZE HISTSIZE"
        + " LINENO LINES MAILCHECK MAILPATH OPTERR OPTIND PPID PROMPT_COMMAND PS0 PS1 PS2 PS3 PS4 RANDOM SECONDS SHLVL"
        + " SRANDOM TMOUT UID ";

    private const string ZshEvaluatedVariables =
        " ARGC BAUD DIRSTACKSIZE ERRNO KEYTIMEOUT LISTMAX LOGCHECK NULLCMD PERIOD PROMPT PROMPT2 PROMPT3 PROMPT4"
        + " READNULLCMD REPORTMEMORY REPORTTIME RPROMPT RPS1 SAVEHIST SPROMPT STTY TRY_BLOCK_ERROR TRY_BLOCK_INTERRUPT"
        + " TTYIDLE ZLE_RPROMPT_INDENT aliases commands dis_aliases dis_functions dis_galiases dis_saliases functions"
        + " galiases mailpath options prompt saliases status ";

    // The shell fills these with what other commands were given.
    private const string EchoingVariables = " _ BASH_REMATCH DIRSTACK MATCH OLDPWD PWD REPLY match reply ";

    public static IEnumerable<string> EchoingNames =>
        EchoingVariables.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The arrays of bash's own that are not among those that it evaluates anyway.</summary>
    public static bool IsArray(string variable) =>
        ShellNames.IsIn(" BASH_REMATCH COPROC DIRSTACK FUNCNAME MAPFILE PIPESTATUS ", variable);

    public static bool IsBuiltin(string word, PosixShell shell) =>
        ShellNames.IsBuiltin(word)
        || ShellNames.IsKeyword(word)
        || word == "chdir"
        || (shell == PosixShell.Zsh && ShellNames.IsIn(ZshBuiltins, word));

    /// <summary>Whether a shell, this one or one that it starts, may do more with the variable's content than keep it.</summary>
    public static bool Evaluates(string variable, PosixShell shell) =>
        ShellNames.IsIn(EvaluatedVariables, variable)
        || (variable.StartsWith("BASH_", StringComparison.Ordinal) && variable != "BASH_REMATCH")
        || variable.StartsWith(ScriptDraft.VariablePrefix, StringComparison.Ordinal)
        || (shell == PosixShell.Zsh && IsZshs(variable));

    private static bool IsZshs(string variable) =>
        ShellNames.IsIn(ZshEvaluatedVariables, variable) || variable.StartsWith("ZSH_", StringComparison.Ordinal);
}
