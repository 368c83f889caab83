namespace PoissonStats.Data;

/// <summary>A result, such as a fit, that can stand in for the datasets it describes.</summary>
internal interface IHasDatasets
{
    IReadOnlyList<CountData> Datasets();
}
