using System.Runtime.CompilerServices;

namespace Linescan.Imaging;

/// <summary>
/// Memory that never moves and starts on a cache line, so that no vector straddles two. Pointers last as long as the
/// buffer.
/// </summary>
internal sealed unsafe class AlignedBuffer<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    private readonly T[] _array;
    private readonly int _skipped;

    public AlignedBuffer(int length)
    {
        _array = GC.AllocateArray<T>(length + (CacheLine / sizeof(T)), pinned: true);
        _skipped = (int)(-(nint)Unsafe.AsPointer(ref _array[0]) & (CacheLine - 1)) / sizeof(T);
        Length = length;
    }

    public AlignedBuffer(ReadOnlySpan<T> values)
        : this(values.Length) => values.CopyTo(Span);

    public int Length { get; }

    public Span<T> Span => _array.AsSpan(_skipped, Length);

    public T* Pointer => (T*)Unsafe.AsPointer(ref _array[_skipped]);
}
