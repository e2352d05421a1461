namespace Snab.Core.Model;

/// <summary>A later variable takes the place of an earlier one of its name.</summary>
internal sealed class MergedVariables : List<Variable>
{
    private readonly Dictionary<string, int> _places = [];

    public Variable? Named(string name) => _places.TryGetValue(name, out var place) ? this[place] : null;

    public MergedVariables Merge(IEnumerable<Variable> variables)
    {
        foreach (var variable in variables)
        {
            if (_places.TryAdd(variable.Name, Count))
                Add(variable);
            else
                this[_places[variable.Name]] = variable;
        }
        return this;
    }
}
