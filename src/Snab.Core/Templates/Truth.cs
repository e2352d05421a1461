using System.Collections;

namespace Snab.Core.Templates;

internal static class Truth
{
    /// <summary>Null, false, zero, and empty text, lists and maps are false.</summary>
    public static bool Of(object? data) =>
        data switch
        {
            null or false or 0L or 0.0 or "" => false,
            ICollection collection => collection.Count > 0,
            RawCode raw => raw.Code.Length > 0,
            _ => true,
        };

    public static object? ZeroLike(object? data) =>
        data switch
        {
            string => "",
            long or double => 0L,
            _ => null,
        };
}
