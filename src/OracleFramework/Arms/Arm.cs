namespace OracleFramework;

/// <summary>An arm is an integer, with 0 the control. Whatever belongs to an arm is indexed by it.</summary>
internal static class Arm
{
    /// <summary>What a draw gives a candidate who joins no arm.</summary>
    public const int NotEnrolled = -1;

    public const int Control = 0;

    /// <summary>The other arm of a trial that has two.</summary>
    public const int Treated = 1;

    public const int Two = 2;

    /// <summary>The most arms that a trial may have, with the control.</summary>
    public const int Most = 20;

    public static int Of(bool treated) => treated ? Treated : Control;

    /// <summary>Some arms are also named by this in seeds, so a name must never change.</summary>
    public static string Name(int arm) =>
        arm switch
        {
            Control => "control",
            Treated => "treated",
            _ => $"treated {arm}",
        };

    /// <summary>The user's name for an arm, or else its number.</summary>
    public static string Label(int arm, IReadOnlyList<string>? names) => names is { Count: > 0 } ? names[arm] : FormattableString.Invariant($"{arm}");

    /// <summary>The order of stored policies, of seeds and of messages.</summary>
    public static int[] ControlLast(int arms) => [.. Enumerable.Range(0, arms).Reverse()];

    /// <summary>Gives the control what the other arms leave, to the last digit, as reading their probabilities back from a log does.</summary>
    public static void GiveControlTheRest(Span<double> probabilities)
    {
        probabilities[Control] = 1;
        for (var arm = Control + 1; arm < probabilities.Length; arm++)
        {
            probabilities[Control] -= probabilities[arm];
        }
    }
}
