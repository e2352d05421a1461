using Snab.Core.Diagnostics;
using Snab.Core.Running;

namespace Snab.Cli.Application;

internal static class ExitCodes
{
    /// <summary>The cmd's own, or those of sysexits(3).</summary>
    public static int ForSnabfile(SnabException failure) =>
        failure.ExitCode
        ?? failure.Kind switch
        {
            FailureKind.Usage
            or FailureKind.InternalTask
            or FailureKind.MissingVariable
            or FailureKind.DisallowedValue => 2,
            FailureKind.UnknownTask => failure.Diagnostics[0].Span.File is null ? 2 : 78,
            FailureKind.NoFile => 66,
            FailureKind.Other or FailureKind.Precondition or FailureKind.Cancelled => 1,
            _ => 78,
        };

    /// <summary>go-task's. Whatever fails once a task has started is 201.</summary>
    public static int ForTaskfile(SnabException failure, bool passesExitCode) =>
        failure.Kind switch
        {
            FailureKind.Interrupted or FailureKind.AlreadyExists => failure.ExitCode ?? 1,
            _ when failure is TaskFailure => passesExitCode ? failure.ExitCode ?? 201 : 201,
            FailureKind.Usage => 2,
            FailureKind.NoFile or FailureKind.MissingInclude => 100,
            FailureKind.WrongShape => 102,
            FailureKind.UnsupportedVersion => 107,
            FailureKind.InvalidFile => 109,
            FailureKind.IncludeCycle => 110,
            FailureKind.IncludeChecksum => 111,
            FailureKind.UnknownTask => 200,
            FailureKind.InternalTask => 202,
            FailureKind.NameConflict => 203,
            FailureKind.MissingVariable => 206,
            FailureKind.DisallowedValue => 207,
            _ => 1,
        };
}
