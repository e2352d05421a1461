namespace Snab.Core.Model;

/// <summary>A package of a workspace.</summary>
/// <param name="Name">The group that its tasks are under.</param>
internal sealed record Member(string Name, string Folder);
