using System.Runtime.CompilerServices;

namespace Snab.Core.Templates;

/// <summary>A chain of names, in which a later one hides an earlier. A value can wait until it is first used.</summary>
internal sealed class Scope : ITemplateScope
{
    private readonly Scope? _outer;
    private readonly ITemplateScope? _root;
    private readonly string? _name;
    private Func<Value>? _compute;
    private Value _value;

    public Scope(ITemplateScope? root = null) => _root = root;

    private Scope(Scope outer, string name, Value value, Func<Value>? compute) =>
        (_outer, _root, _name, _value, _compute) = (outer, outer._root, name, value, compute);

    public IEnumerable<string> Names => OwnNames.Concat(_root?.Names ?? []);

    /// <summary>Without any of the names that were added.</summary>
    public Scope Builtins => new(_root);

    /// <summary>The names that were added to the root, latest first.</summary>
    public IEnumerable<string> OwnNames
    {
        get
        {
            for (var link = this; link is { _name: { } name }; link = link._outer)
                yield return name;
        }
    }

    public Scope With(string name, Value value) => new(this, name, value, null);

    public Scope With(string name, Func<Value> compute) => new(this, name, default, compute);

    public Value? Find(string name)
    {
        for (var link = this; link is not null; link = link._outer)
        {
            if (link._name == name)
                return link.Force();
        }
        return _root?.Find(name);
    }

    /// <summary>The names that the latest variable of this name sees.</summary>
    public Scope Before(string name) => (_name == name ? _outer : _outer?.Before(name)) ?? this;

    /// <summary>Null for a value that nothing has used yet.</summary>
    public Value? FindIfKnown(string name)
    {
        if (_name != name)
            return _outer?.FindIfKnown(name);
        return _compute is null ? _value : null;
    }

    /// <summary>Works out every value that is still waiting, earliest first.</summary>
    public void ForceAll()
    {
        Stack<Scope> waiting = [];
        for (var link = this; link is not null; link = link._outer)
            waiting.Push(link);
        foreach (var link in waiting)
            link.Force();
    }

    private Value Force()
    {
        if (_compute is { } compute)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            (_value, _compute) = (compute(), null);
        }
        return _value;
    }
}
