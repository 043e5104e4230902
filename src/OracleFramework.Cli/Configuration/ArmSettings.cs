namespace OracleFramework.Cli.Configuration;

/// <summary>The arms of an experiment that no file describes yet.</summary>
internal static class ArmSettings
{
    public static ListSetting<string> Names { get; } = Setting.Texts("arms", "The names of the 2 to 20 arms, the control first. Default: 0,1.");

    /// <summary>Null if they are not given.</summary>
    public static IReadOnlyList<string>? Find(Settings settings) =>
        settings.Find(Names) is [] or [_]
            ? throw new InputException($"{Names.Label} takes a name for each arm, the control's first, as in control,a,b.")
            : settings.Find(Names);
}
