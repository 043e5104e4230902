namespace OracleFramework.Experiments.State;

/// <summary>A growing array. Unlike a list it hands out memory, which stays valid while more is added.</summary>
internal sealed class Series<T>
{
    private T[] _items = new T[16];

    public int Count { get; private set; }

    public ReadOnlyMemory<T> Memory => _items.AsMemory(0, Count);

    public ref T this[int index] => ref _items[index];

    /// <summary>Adds one of <paramref name="expected"/> items in all, so that a large read allocates once.</summary>
    public void Add(T item, int expected)
    {
        if (Count == _items.Length)
        {
            Array.Resize(ref _items, Math.Max(expected, Count + (Count / 2)));
        }

        _items[Count++] = item;
    }
}
