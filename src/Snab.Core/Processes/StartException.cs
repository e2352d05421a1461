namespace Snab.Core.Processes;

internal sealed class StartException : SnabException
{
    public StartException(string program, string reason)
        : base(FailureKind.CommandFailed, $"cannot start {program}: {reason}") => ExitCode = 126;
}
