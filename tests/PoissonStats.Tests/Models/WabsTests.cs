namespace PoissonStats.Tests;

/// <summary>
/// Transmissions just inside both ends of each row of Table 2 of Morrison and McCammon (1983), computed from that table
/// with numpy by Fitting/sample_fits.py. The columns, in 1e22 per cm², are chosen to absorb a good part.
/// </summary>
[Trait("Uses", "Vectors")]
public class WabsTests
{
    [Theory]
    [InlineData(0.031, 3e-05, 0.709467391)]
    [InlineData(0.099, 0.001, 0.559019606)]
    [InlineData(0.101, 0.001, 0.576196294)]
    [InlineData(0.283, 0.02, 0.528425553)]
    [InlineData(0.285, 0.02, 0.484777995)]
    [InlineData(0.399, 0.06, 0.442627611)]
    [InlineData(0.401, 0.06, 0.433127068)]
    [InlineData(0.531, 0.1, 0.539560809)]
    [InlineData(0.533, 0.2, 0.127636685)]
    [InlineData(0.706, 0.4, 0.14816439)]
    [InlineData(0.708, 0.4, 0.12178613)]
    [InlineData(0.866, 0.6, 0.15791159)]
    [InlineData(0.868, 0.7, 0.0838139553)]
    [InlineData(1.302, 2, 0.0946575109)]
    [InlineData(1.304, 2, 0.0806201927)]
    [InlineData(1.839, 6, 0.0528726627)]
    [InlineData(1.841, 6, 0.0388290564)]
    [InlineData(2.47, 20, 0.0086862516)]
    [InlineData(2.472, 20, 0.00580320251)]
    [InlineData(3.209, 30, 0.0258364108)]
    [InlineData(3.211, 30, 0.0238596507)]
    [InlineData(4.037, 70, 0.0105626195)]
    [InlineData(4.039, 70, 0.00969028657)]
    [InlineData(7.11, 400, 0.0063401309)]
    [InlineData(7.112, 400, 7.9656685e-05)]
    [InlineData(8.33, 600, 0.000100918114)]
    [InlineData(8.332, 600, 7.85708939e-05)]
    [InlineData(9.999, 1000, 7.23056637e-05)]
    public void TheTransmissionIsThatOfThePublishedTable(double energy, double column, double expected)
    {
        // The second bin holds the counts that the constant is fitted to.
        const double halfWidth = 1e-7;
        CountData data = CountData.Create([0, 1000], low: [energy - halfWidth, 100], high: [energy + halfWidth, 101]);
        var options = new FitOptions { Freeze = new Dictionary<string, double> { ["wabs.NH"] = column } };
        CountFit fit = new CountFitter("wabs*constant", options).Fit(data);

        double unabsorbed = fit.Parameters.Single(p => p.Name == "constant.Factor").Value * 2 * halfWidth;
        Near.Relative(expected, fit.GetData()[0].Model[0] / unabsorbed, 1e-7);
    }
}
