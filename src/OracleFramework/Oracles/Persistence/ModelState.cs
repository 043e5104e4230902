namespace OracleFramework.Oracles.Persistence;

/// <summary>A stored model: a kind, and named numbers, texts and child states. It can hold no code and no type names.</summary>
public sealed class ModelState
{
    /// <summary>Starts an empty state. The kind selects the loader, so a changed layout needs a new kind.</summary>
    public ModelState(string kind) => Kind = kind;

    /// <summary>The name under which this state's loader is registered.</summary>
    public string Kind { get; }

    internal OrderedDictionary<string, Array> Entries { get; } = new(StringComparer.Ordinal);

    /// <summary>The state of an <see cref="ISavable"/>; anything else is refused by name.</summary>
    public static ModelState Of(object model) =>
        model is ISavable savable
            ? savable.ToState()
            : throw new InputException($"{model.GetType().Name} cannot be saved: implement ISavable on it and register its loader.");

    /// <summary>Reads the rest of the stream. A damaged, foreign or newer file is refused.</summary>
    public static ModelState Read(Stream stream) => StateFile.Read(stream);

    /// <summary>Writes the state with a format version and a checksum.</summary>
    public void Write(Stream stream) => StateFile.Write(this, stream);

    /// <summary>Stores numbers, without copying them.</summary>
    public ModelState Set(string name, params double[] values) => Put(name, values);

    /// <summary>Stores texts.</summary>
    public ModelState Set(string name, params string[] values) => Put(name, values);

    /// <summary>Stores child states.</summary>
    public ModelState Set(string name, params ModelState[] values) => Put(name, values);

    /// <summary>Stores whole numbers.</summary>
    public ModelState SetIntegers(string name, params int[] values) => Put(name, Array.ConvertAll(values, value => (double)value));

    /// <summary>The numbers of that name.</summary>
    public double[] Numbers(string name) => Get<double>(name);

    /// <summary>The first number of that name.</summary>
    public double Number(string name) => Numbers(name)[0];

    /// <summary>The whole numbers of that name.</summary>
    public int[] Integers(string name) => Array.ConvertAll(Numbers(name), value => checked((int)value));

    /// <summary>The texts of that name.</summary>
    public string[] Texts(string name) => Get<string>(name);

    /// <summary>The child states of that name.</summary>
    public ModelState[] Children(string name) => Get<ModelState>(name);

    /// <summary>The first child state of that name.</summary>
    public ModelState Child(string name) => Children(name)[0];

    /// <summary>Runs a loader on a state of the expected kind, and reports inconsistent contents as bad input.</summary>
    internal static T Restore<T>(ModelState state, string kind, Func<T> load)
    {
        if (state.Kind != kind)
        {
            throw new InputException($"The file holds a {state.Kind}, not a {kind}.");
        }

        try
        {
            return load();
        }
        catch (Exception error) when (error is ArgumentException or IndexOutOfRangeException or ArithmeticException)
        {
            throw new InputException($"The stored {kind} is damaged: {error.Message}", error);
        }
    }

    private ModelState Put(string name, Array values)
    {
        Entries[name] = values;
        return this;
    }

    private T[] Get<T>(string name) =>
        Entries.GetValueOrDefault(name) as T[] ?? throw new InputException($"The stored {Kind} is damaged: it has no '{name}'.");
}
