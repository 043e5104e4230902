using System.Globalization;
using System.Text.Json;
using OracleFramework.Data;

namespace OracleFramework.Cli.Configuration;

internal enum ValueKind
{
    Text,
    Oracle,
    Integer,
    Long,
    Number,
    Switch,
}

internal enum SettingRole
{
    /// <summary>Decides the result, so it is among the resolved settings.</summary>
    Analysis,

    /// <summary>A file to read. It too is among the resolved settings.</summary>
    Input,

    /// <summary>A file to write, whose path is checked before the command runs.</summary>
    Output,

    /// <summary>An output that is a table.</summary>
    OutputTable,

    /// <summary>Decides how the work is done or shown, never its result.</summary>
    Control,
}

/// <summary>The one declaration behind a flag, its configuration key, its help, its resolved value and its schema.</summary>
/// <param name="Name">The flag without its dashes.</param>
/// <param name="Placeholder">What stands for the value in help.</param>
/// <param name="Description">The help.</param>
/// <param name="Kind">The type of the value, or of each item of a list.</param>
internal abstract record Setting(string Name, string Placeholder, string Description, ValueKind Kind)
{
    // A copy made by "with" keeps it.
    private readonly object _declaration = new();

    public SettingRole Role { get; init; }

    /// <summary>Given on the command line by position rather than by flag.</summary>
    public bool IsPositional { get; init; }

    /// <summary>Refused in a configuration file, because it runs code or makes sense only once.</summary>
    public bool IsFlagOnly { get; init; }

    public bool IsHidden { get; init; }

    /// <summary>One text that may turn out to be a list, so its flag may be repeated, and a configuration file may give it as an array.</summary>
    public bool MayBeList { get; init; }

    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>The names of settings that cannot stand with this one. As a flag, it drops them from the configuration.</summary>
    public IReadOnlyList<string> Displaces { get; init; } = [];

    public string Key =>
        JsonNamingPolicy.CamelCase.ConvertName(string.Concat(Name.Split('-').Select(word => char.ToUpperInvariant(word[0]) + word[1..])));

    public string Label => IsPositional ? Placeholder : $"--{Name}";

    public bool IsRecorded => Role is SettingRole.Analysis or SettingRole.Input && !IsFlagOnly;

    public bool IsOutput => Role is SettingRole.Output or SettingRole.OutputTable;

    public abstract bool IsList { get; }

    public virtual bool SplitsAtCommas => false;

    public abstract object[]? DefaultItems { get; }

    public static Setting<string> Text(string name, string placeholder, string description) => new(name, placeholder, description, ValueKind.Text);

    public static Setting<int> Integer(string name, string description) => new(name, "N", description, ValueKind.Integer);

    public static Setting<double> Number(string name, string description) => new(name, "X", description, ValueKind.Number);

    public static Setting<bool> Switch(string name, string description) => new(name, "", description, ValueKind.Switch);

    public static Setting<string> Choice(string name, IReadOnlyList<string> choices, string description) =>
        Text(name, string.Join('|', choices), description) with
        {
            Choices = choices,
        };

    /// <summary>A file to read, given by position.</summary>
    public static Setting<string> File(string name, string placeholder, string description) =>
        Text(name, placeholder, description) with
        {
            Role = SettingRole.Input,
            IsPositional = true,
        };

    public static Setting<string> Output(string name, string description) => Text(name, "FILE", description) with { Role = SettingRole.Output };

    public static Setting<string> OutputTable(string name, string description) =>
        Text(name, "FILE", description) with
        {
            Role = SettingRole.OutputTable,
        };

    public static ListSetting<string> Texts(string name, string description) => new(name, "LIST", description, ValueKind.Text);

    public static ListSetting<int> Integers(string name, string description) => new(name, "LIST", description, ValueKind.Integer);

    public static string Format(object item) => item is bool on ? (on ? "true" : "false") : Convert.ToString(item, CultureInfo.InvariantCulture)!;

    /// <summary>A comma-separated list that <see cref="Split"/> takes apart again.</summary>
    public static string Join(IEnumerable<string> items) => string.Join(',', items.Select(item => item.Replace(",", @"\,", StringComparison.Ordinal)));

    /// <summary>The items of a comma-separated list, in which <c>\,</c> is a comma.</summary>
    public IEnumerable<string> Split(string text) =>
        SplitsAtCommas
            ? text.Replace(@"\,", "\0", StringComparison.Ordinal)
                .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Select(item => item.Replace('\0', ','))
            : [text];

    /// <summary>Whether both come from one declaration, which a command may have reworded.</summary>
    public bool IsVariantOf(Setting other) => _declaration == other._declaration;

    /// <summary>Makes one text of several, for a setting that <see cref="MayBeList"/>.</summary>
    public string[] Gather(string[] texts) => MayBeList && texts.Length > 1 ? [Join(texts)] : texts;

    /// <summary>One value or list item. An error calls the setting <paramref name="place"/>.</summary>
    public object Parse(string text, string place)
    {
        InputException Refusal(string wanted) => new($"{place} must be {wanted}, not {SafeText.Quote(text)}.");
        long Whole(long most) =>
            !decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var whole) || !decimal.IsInteger(whole)
                ? throw Refusal("a whole number")
            : whole > most || whole < -most - 1 ? throw Refusal($"at most {most} in size")
            : (long)whole;

        return Kind switch
        {
            ValueKind.Integer => (int)Whole(int.MaxValue),
            ValueKind.Long => Whole(long.MaxValue),
            ValueKind.Number => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
                ? number
                : throw Refusal("a number, such as 0.5"),
            ValueKind.Switch => bool.TryParse(text, out var on) ? on : throw Refusal("true or false"),
            _ when Choices.Count > 0 => Choices.FirstOrDefault(choice => choice.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase))
                ?? throw Refusal($"one of {string.Join(", ", Choices)}"),
            _ => text.Length > 0 ? text : throw new InputException($"{place} is empty. Give it a value, or leave it out."),
        };
    }
}

internal sealed record Setting<T>(string Name, string Placeholder, string Description, ValueKind Kind) : Setting(Name, Placeholder, Description, Kind)
    where T : notnull
{
    private object[]? _default;

    public override bool IsList => false;

    public override object[]? DefaultItems => _default;

    public Setting<T> WithDefault(T value) => this with { _default = [value] };
}

internal sealed record ListSetting<T>(string Name, string Placeholder, string Description, ValueKind Kind)
    : Setting(Name, Placeholder, Description, Kind)
    where T : notnull
{
    public IReadOnlyList<T>? Default { get; init; }

    /// <summary>Each item has a flag or position of its own, and may hold commas.</summary>
    public bool IsRepeated { get; init; }

    public override bool IsList => true;

    public override bool SplitsAtCommas => !IsRepeated;

    public override object[]? DefaultItems => Default?.Cast<object>().ToArray();
}
