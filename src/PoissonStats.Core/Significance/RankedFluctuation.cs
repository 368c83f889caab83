namespace PoissonStats.Significance;

/// <summary>The k-th most significant of the candidates with one name; null if there are fewer than k.</summary>
internal sealed record RankedFluctuation(string? Name, int Candidates, Fluctuation? Kth);
