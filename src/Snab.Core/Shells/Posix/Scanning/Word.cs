using System.Text;

namespace Snab.Core.Shells.Posix.Scanning;

/// <summary>A word of a script, or another stretch that the shell expands as one.</summary>
internal sealed class Word(int start)
{
    /// <summary>Stands for the result of an expansion. A value that holds it only makes its word less known.</summary>
    public const char Unknown = '\uFFFF';

    public int Start => start;

    /// <summary>As written.</summary>
    public string Text { get; set; } = "";

    /// <summary>Without its quotes, with a mark for each of <see cref="Slots"/>.</summary>
    public StringBuilder Outline { get; } = new();

    /// <summary>The values that are part of it.</summary>
    public List<Slot> Slots { get; } = [];

    /// <summary>Every value inside it. Those in a command substitution may come back as the output.</summary>
    public List<Slot> AllSlots { get; set; } = [];

    /// <summary>The variables that are read inside it.</summary>
    public List<string> Reads { get; set; } = [];

    /// <summary>Null until some rule has said.</summary>
    public Use? Use { get; private set; }

    /// <summary>Some use may expand it again, which arithmetic and names do only inside a subscript.</summary>
    public bool MayBeExpanded { get; private set; }

    /// <summary>It may give any number of arguments, so those after it have no known position.</summary>
    public bool IsOpenEnded { get; set; }

    /// <summary>False when it was used in that way, or a worse one, already.</summary>
    public bool UseAs(Use use)
    {
        var (oldUse, wasExpanded) = (Use, MayBeExpanded);
        MayBeExpanded |= use is Scanning.Use.ExpandedLater or Scanning.Use.Unknown or Scanning.Use.Reexpanded;
        Use = oldUse >= use ? oldUse : use;
        return Use != oldUse || MayBeExpanded != wasExpanded;
    }

    /// <summary>The shell does not split here, and a list is joined because a second word would be taken for a command.</summary>
    public Word KeepWhole()
    {
        foreach (var slot in Slots)
        {
            slot.IsSplitLater = false;
            if (slot.Place == Place.Bare)
                slot.Place = Place.BareWord;
        }
        return this;
    }

    public List<Field> Fields()
    {
        // Alone and unquoted, an unset value gives no argument at all.
        if (Slots.Count == Text.Length && Slots.TrueForAll(slot => slot.Value.Words.Count == 0))
            return [];
        List<Field> fields = [];
        var (text, next) = (new StringBuilder(), 0);
        foreach (var c in Outline.ToString())
        {
            if (c != ScriptDraft.Mark)
            {
                text.Append(c);
                continue;
            }
            var slot = Slots[next++];
            var words = slot.Place == Place.Bare ? slot.Value.Words : [slot.Value.Text];
            text.Append(slot.LeadText);
            for (var i = 0; i < words.Count; i++)
            {
                if (i > 0)
                {
                    fields.Add(new Field(text.ToString(), this));
                    text.Clear();
                }
                text.Append(words[i]);
            }
        }
        fields.Add(new Field(text.ToString(), this));
        return fields;
    }
}
