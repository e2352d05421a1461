using System.Runtime.InteropServices;

namespace Snab.Core.Platform;

/// <param name="Name">Of the entry in the watched folder; empty for the folder itself.</param>
internal sealed record InotifyEvent(int Watch, uint Kinds, string Name);

/// <summary>One instance of Linux's inotify(7).</summary>
internal sealed unsafe class Inotify : IDisposable
{
    public const uint Accessed = 0x1;
    public const uint Changed = 0x2;
    public const uint Written = 0x8;
    public const uint ClosedUnwritten = 0x10;
    public const uint MovedOut = 0x40;
    public const uint MovedIn = 0x80;
    public const uint Created = 0x100;
    public const uint Overflowed = 0x4000;
    public const uint IsFolder = 0x40000000;

    private readonly byte[] _buffer = new byte[16 * 1024];

    /// <summary>Negative when the user has no instance left.</summary>
    public int Descriptor { get; } = Libc.inotify_init1(Abi.CloseOnExec);

    /// <summary>Returns the watch's number, which is negative on failure.</summary>
    public int Watch(string folder, uint kinds)
    {
        fixed (byte* path = OsText.Encode(folder + '\0'))
            return Libc.inotify_add_watch(Descriptor, path, kinds);
    }

    public void Unwatch(int watch) => _ = Libc.inotify_rm_watch(Descriptor, watch);

    /// <summary>Whether an event is waiting, or comes in that time.</summary>
    public bool Wait(int milliseconds)
    {
        var waiting = new PollEntry(Descriptor, Libc.Readable);
        return Libc.poll(&waiting, 1, milliseconds) > 0;
    }

    /// <summary>The events that are waiting, as far as that many reads reach. It never waits.</summary>
    public List<InotifyEvent> Read(int maxReads = int.MaxValue)
    {
        List<InotifyEvent> events = [];
        for (var reads = 0; reads < maxReads && Wait(0); reads++)
        {
            int count;
            fixed (byte* start = _buffer)
                count = (int)Libc.read(Descriptor, start, _buffer.Length);
            if (count <= 0)
                break;
            for (var at = 0; at < count; )
            {
                var header = MemoryMarshal.Read<EventHeader>(_buffer.AsSpan(at));
                var name = _buffer.AsSpan(at + sizeof(EventHeader), header.NameLength).TrimEnd((byte)0);
                events.Add(new InotifyEvent(header.Watch, header.Kinds, OsText.Decode(name)));
                at += sizeof(EventHeader) + header.NameLength;
            }
        }
        return events;
    }

    public void Dispose()
    {
        if (Descriptor >= 0)
            _ = Libc.close(Descriptor);
    }

    /// <summary><c>struct inotify_event</c>, which the name follows.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct EventHeader(int Watch, uint Kinds, uint Cookie, int NameLength);
}
