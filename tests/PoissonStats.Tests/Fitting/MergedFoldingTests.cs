using PoissonStats.Fitting;

namespace PoissonStats.Tests;

public class MergedFoldingTests
{
    // A flat spectrum loses nothing by merging, so the reference is the fold on the response's own energies.
    [Fact]
    public void SpectraThatShareAMatrixKeepTheirOwnAreaAndExposure()
    {
        CountData sample = CountDataReader.Read(Path.Combine(Shared.Repository, "module/samples/source.pha"), new())[0];
        double[] level = Array.ConvertAll(sample.Response.Matrix.EnergyLow, _ => 100.0);
        double[] rising = Array.ConvertAll(sample.Response.Matrix.EnergyLow, energy => 1 + (30 * energy));
        foreach (var (area, exposure) in new[] { (level, 1e3), (level, 7e4), (rising, 7e4), (null, 5), (level, 20) })
        {
            var fine = new Folding(sample with { Exposure = exposure, Response = new(sample.Response.Matrix, area) });
            Assert.All(Flat(fine).Zip(Flat(fine.Merged())), bin => Near.Relative(bin.First, bin.Second, 1e-6));
        }
    }

    private static double[] Flat(Folding folding)
    {
        double[] photons = new double[folding.Grid.Length];
        folding.Grid.Width.AsSpan(0, folding.Grid.Bins).CopyTo(photons);
        return folding.Apply(photons, 1)[0];
    }
}
