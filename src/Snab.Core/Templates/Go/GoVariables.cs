namespace Snab.Core.Templates.Go;

/// <summary>Which slot each <c>$variable</c>, and the dot, stands for at the parser's place.</summary>
internal sealed class GoVariables
{
    /// <summary>Holds <c>$</c>, the value that the template was given.</summary>
    public const int RootSlot = 0;

    private State _state = new(null, RootSlot, InDefinition: false);

    public int SlotCount { get; private set; } = 1;

    public int Dot => _state.Dot;

    /// <summary>Whether a slot is sure to hold the template's scope.</summary>
    public bool HoldsScope(int slot) => slot == RootSlot && !_state.InDefinition;

    public int NewSlot() => SlotCount++;

    public int MoveDot() => (_state = _state with { Dot = NewSlot() }).Dot;

    public int Declare(string name)
    {
        var declared = new Declared(name, NewSlot(), _state.Last);
        _state = _state with { Last = declared };
        return declared.Slot;
    }

    public int? Find(string name)
    {
        for (var declared = _state.Last; declared is not null; declared = declared.Before)
        {
            if (declared.Name == name)
                return declared.Slot;
        }
        return name == "$" ? RootSlot : null;
    }

    public State Save() => _state;

    public void Restore(State state) => _state = state;

    public void RestoreDot(State state) => _state = _state with { Dot = state.Dot };

    public State EnterDefinition()
    {
        var outer = _state;
        _state = new State(null, RootSlot, InDefinition: true);
        return outer;
    }

    internal sealed record State(Declared? Last, int Dot, bool InDefinition);

    internal sealed record Declared(string Name, int Slot, Declared? Before);
}
