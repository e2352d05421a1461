namespace Snab.Core.Shells.Posix;

internal enum PosixShell
{
    Bash,

    /// <summary>It may be dash or bash, so a script is held to what both make of it.</summary>
    Sh,
    Zsh,
}
