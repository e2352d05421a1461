namespace Snab.Core.Diagnostics;

/// <summary>For work that may fail without a word: a look ahead, a listing, or clean-up.</summary>
internal static class Unless
{
    /// <summary>Null when the work fails. An interrupt is never passed over.</summary>
    public static T? Faulty<T>(Func<T?> work) => Failing(work, only: null);

    /// <summary>Returns whether the work went through.</summary>
    public static bool Faulty(Action work) =>
        Faulty(() =>
        {
            work();
            return true;
        });

    /// <summary>Null when a template cannot be rendered.</summary>
    public static T? TemplateFails<T>(Func<T?> work) => Failing(work, FailureKind.InvalidTemplate);

    /// <summary>Null when the file system refuses.</summary>
    public static T? Unavailable<T>(Func<T?> get)
    {
        T? found = default;
        _ = Refused(() => found = get());
        return found;
    }

    /// <summary>Returns why the file system refused the change, or null.</summary>
    public static string? Refused(Action change)
    {
        try
        {
            change();
            return null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return e.Message;
        }
    }

    private static T? Failing<T>(Func<T?> work, FailureKind? only)
    {
        try
        {
            return work();
        }
        catch (SnabException e) when (only is null ? e.Kind != FailureKind.Interrupted : e.Kind == only)
        {
            return default;
        }
    }
}
