namespace Snab.Core.Templates;

/// <summary>The names that a template can use. A look-up may run a command, so ask only for what is used.</summary>
internal interface ITemplateScope
{
    IEnumerable<string> Names { get; }

    /// <summary>Null for an unknown name. A known name without a value has null data.</summary>
    Value? Find(string name);
}
