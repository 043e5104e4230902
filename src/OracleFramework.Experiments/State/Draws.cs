using OracleFramework.Designs;

namespace OracleFramework.Experiments.State;

/// <summary>What the lottery gave consecutive candidates of a frame.</summary>
/// <param name="Arms">Each one's arm, or <see cref="NotEnrolled"/>.</param>
/// <param name="Groups">Each one's group.</param>
/// <param name="Enrolment">Each one's probability of being enrolled.</param>
/// <param name="Shares">For each arm, its probability given enrolment.</param>
internal sealed record Draws(ReadOnlyMemory<sbyte> Arms, ReadOnlyMemory<sbyte> Groups, ReadOnlyMemory<double> Enrolment, ReadOnlyMemory<double>[] Shares)
{
    public const sbyte NotEnrolled = ArmForms.NotEnrolled;

    public int Count => Arms.Length;

    public int Enrolled => Count - Arms.Span.Count(NotEnrolled);

    public Draws this[Range places] => new(Arms[places], Groups[places], Enrolment[places], Array.ConvertAll(Shares, own => own[places]));

    public static Draws Of(TrialData drawn, BatchPolicy policy)
    {
        var (arms, groups) = (new sbyte[drawn.Rows], new sbyte[drawn.Rows]);
        for (var row = 0; row < arms.Length; row++)
        {
            arms[row] = (sbyte)drawn.ArmAt(row);
            groups[row] = (sbyte)policy.GroupOf(policy.Start + row);
        }

        return new Draws(arms, groups, drawn.Enrolment, [.. Enumerable.Range(0, policy.Arms).Select(arm => drawn.ProbabilitiesOf(arm))]);
    }

    public int[] EnrolledRows() => [.. Enumerable.Range(0, Count).Where(row => Arms.Span[row] != NotEnrolled)];
}
