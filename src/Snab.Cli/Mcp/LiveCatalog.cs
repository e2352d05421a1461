using Snab.Core.Loading;

namespace Snab.Cli.Mcp;

/// <summary>The tools of the file as it is now.</summary>
internal sealed class LiveCatalog
{
    private readonly Lock _gate = new();
    private readonly CommandContext _context;
    private readonly ToolFilter _filter;
    private Catalog _current;
    private FileStamps _asLoaded;
    private Bundle _bundle;

    public LiveCatalog(CommandContext context, ToolFilter filter)
    {
        (_context, _filter, _bundle) = (context, filter, context.Bundle);
        _asLoaded = new(context.Bundle.SourcePaths);
        RequireSoundKeys(context.Bundle);
        filter.RequireKnown(context.Bundle, Catalog.Of(context, context.Bundle, ToolFilter.None));
        _current = Catalog.Of(context, context.Bundle, filter);
        DiagnosticRenderer.Print(_current.Warnings, context.Identity.Program);
    }

    public event Action? Changed;

    /// <param name="evenIfUnedited">For what no stamp shows, such as a package.json that has appeared beside a Makefile.</param>
    public Catalog Refresh(bool evenIfUnedited = false)
    {
        lock (_gate)
        {
            // The mend of a fault may be in a file that has not been loaded yet.
            var isOutdated = _current.Fault is not null || _asLoaded.AreOutdated;
            if (!isOutdated && !evenIfUnedited && !HasIncludeAppeared())
                return _current;
            var pathsBefore = _bundle.SourcePaths;
            _current = Load();
            var hasOtherFiles = !pathsBefore.SequenceEqual(_bundle.SourcePaths);
            if ((isOutdated || hasOtherFiles) && _current.Fault is null)
                Changed?.Invoke();
            return _current;
        }
    }

    private bool HasIncludeAppeared() =>
        _bundle.MissingIncludes.Any(path => FileLocator.At(path, _bundle.Format) is not null);

    // A Taskfile loads without a faulty key of snab's. Here that would offer a task which was meant to be kept back.
    private static void RequireSoundKeys(Bundle bundle)
    {
        if (bundle.PassedOver.FirstOrDefault(one => one.Key == "mcp").Fault is { } fault)
            throw new SnabException(FailureKind.WrongShape, [fault]);
    }

    private Catalog Load()
    {
        _asLoaded = new(_bundle.SourcePaths);
        try
        {
            var bundle = _context.Source.Load().Require();
            // The search may now end at a file further up, whose commands nobody meant to serve.
            if (bundle.Path != _context.Bundle.Path)
                throw new Refusal(
                    $"the task file is now {bundle.Path}, not {_context.Bundle.Path}",
                    "start the server again to use it"
                );
            RequireSoundKeys(bundle);
            _bundle = bundle;
            _asLoaded.Add(bundle.SourcePaths);
            return Catalog.Of(_context, bundle, _filter);
        }
        catch (Exception e) when (e is SnabException or IOException or UnauthorizedAccessException)
        {
            var fault = e as SnabException ?? new Refusal(e.Message);
            if (fault.Message != _current.Fault?.Message)
                DiagnosticRenderer.Print(fault.Diagnostics, _context.Identity.Program);
            return _current with { Fault = fault };
        }
    }
}
