namespace Snab.Core.Model;

/// <param name="Program">The <c>shell</c> key; null for bash.</param>
/// <param name="Startup">The <c>shell_rc</c> code, which goes before each cmd.</param>
internal sealed record ShellSettings(
    string? Program,
    IReadOnlyList<string> Set,
    IReadOnlyList<string> Shopt,
    TemplateText? Startup
)
{
    public static readonly ShellSettings Default = new(null, [], [], null);
}
