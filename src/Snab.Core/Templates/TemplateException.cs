namespace Snab.Core.Templates;

/// <summary>A fault while rendering. Scriban adds the place where it happened.</summary>
internal sealed class TemplateException(string message) : Exception(message);
