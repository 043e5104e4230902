namespace OracleFramework.Oracles.Persistence;

/// <summary>A model or regressor that can be stored. Register a loader for its kind in the <see cref="OracleRegistry"/>.</summary>
public interface ISavable
{
    /// <summary>Everything that predictions depend on, as plain data.</summary>
    ModelState ToState();
}
