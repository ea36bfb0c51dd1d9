namespace CompDse;

/// <summary>
/// The implementation of a <see cref="WorstCaseMethod"/>, which chooses the conditions of a search's runs.
/// </summary>
internal interface IWorstCaseMethod
{
    /// <summary>
    /// Spends part of the search's budget. The method must base its decisions only on the search's state, so that a
    /// round that is restored from a checkpoint can take the place of this call.
    /// </summary>
    /// <returns>False if nothing is left to find.</returns>
    bool RunRound();
}
