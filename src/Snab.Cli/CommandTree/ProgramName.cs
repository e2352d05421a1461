namespace Snab.Cli.CommandTree;

internal static class ProgramName
{
    /// <summary>A name that is safe as a file's name and, unquoted, in every shell.</summary>
    public static bool IsValid(string name) =>
        name is [var first, ..] and not Product.Name
        && name.Length <= 64
        && (char.IsLetterOrDigit(first) || first == '_')
        && name.All(c => char.IsLetterOrDigit(c) || c is '-' or '_' or '.' or '+');

    public static string Of(Bundle bundle) =>
        IsValid(bundle.Name)
            ? bundle.Name
            : throw new SnabException(
                FailureKind.InvalidFile,
                $"'{bundle.Name}' cannot be a program's name",
                bundle.NameSpan,
                $"set 'name' to a plain word of letters, digits, - and _{(bundle.Name == Product.Name ? ", other than snab" : "")}"
            );
}
