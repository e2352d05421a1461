using Snab.Core.Running.Preparing;

namespace Snab.Cli.CommandTree;

/// <summary>Whom the user called: snab itself, snab as go-task, or a bundle under its own name.</summary>
/// <param name="File">The bundle's file, when it was called through a launcher or is packed.</param>
internal sealed record Identity(string Program, string? File)
{
    public static readonly Identity Snab = new(Product.Name, null);

    public static Identity GoTask => new(TaskCommand.Name, null);

    /// <summary><see cref="File"/> is only a copy in the cache, of a file in this executable.</summary>
    public bool IsPacked { get; init; }

    public bool IsInstalled => File is not null;

    public bool IsGoTask => File is null && Program == TaskCommand.Name;
}
