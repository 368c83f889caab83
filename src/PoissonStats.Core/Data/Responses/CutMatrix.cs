using System.Runtime.CompilerServices;

namespace PoissonStats.Data.Responses;

/// <summary>A response cut to the kept channels and summed over their groups, ready for folding.</summary>
internal abstract class CutMatrix
{
    // A copy laid out in tiles folds fastest. It may have this many elements, or a quarter of the response's.
    private const int SmallCopy = 1 << 25;

    // Simulated spectra, and those of an archive, mostly cut a response as the last ones did: by groups, or by
    // channels.
    private static readonly ConditionalWeakTable<ResponseMatrix, (ResponseCut Cut, CutMatrix Matrix)[]> Recent = [];

    /// <summary>The response's energy bin for each row. Those that reach no bin are left out.</summary>
    public abstract int[] Energies { get; }

    public static CutMatrix Of(ResponseMatrix response, ResponseCut cut)
    {
        var known = Recent.TryGetValue(response, out var found) ? found : [];
        CutMatrix matrix = Array.Find(known, entry => entry.Cut.IsSameAs(cut)).Matrix
            ?? (CutMatrix?)new TileCutter(response, cut).Build(Math.Max(SmallCopy, response.RunStart[^1] / 4))
            ?? InPlaceMatrix.Over(response, cut);
        Recent.AddOrUpdate(response, [(cut, matrix), .. known.Where(entry => entry.Matrix != matrix).Take(1)]);
        return matrix;
    }

    /// <summary>The matrix whose rows are weighted sums over runs of these, which start at the given rows.</summary>
    public abstract CutMatrix Merged(int[] starts, double[] weights);

    /// <summary>Folds columns that lie a stride apart, each with a value for every row.</summary>
    public abstract double[][] Multiply(double[] photons, int stride, int columns);
}
