namespace OracleFramework.Experiments.Stress;

/// <summary>One step of an experiment, and the places of its design that it is about.</summary>
internal sealed record Call(string Kind, Range Places)
{
    public const string Assign = "assign";
    public const string Enrol = "enrol";
    public const string Record = "record";
    public const string Advance = "advance";

    public bool GivesArms => Kind is Assign or Enrol;
}
