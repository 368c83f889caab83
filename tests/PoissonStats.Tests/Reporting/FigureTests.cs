using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace PoissonStats.Tests;

public sealed class FigureTests
{
    [Theory]
    [InlineData("keV", 10.0, true)]
    [InlineData("keV", 1.5, false)]
    [InlineData("s", 10.0, false)]
    public void OnlyWideEnergiesAreLogarithmic(string unit, double ratio, bool logarithmic)
    {
        double[] edges = [.. Enumerable.Range(0, 5).Select(i => Math.Pow(ratio, i))];
        CountData data = CountData.Create([20, 5, 0, 0], [19, 4, 1, 0.1], low: edges[..^1], high: edges[1..]) with
        {
            Unit = unit,
        };
        Assert.All(SpectrumFigure.Of(data).Model.Axes.Take(2), axis =>
            Assert.Equal(logarithmic, axis is LogarithmicAxis)
        );
    }

    [Theory]
    [InlineData(10)]
    [InlineData(1001)]
    public void TheModelIsNotDrawnAcrossAGap(int half)
    {
        double[] low = [.. Enumerable.Range(0, 2 * half).Select(i => i < half ? i : i + 50.0)],
            flat = [.. low.Select(_ => 5.0)];
        Figure figure = SpectrumFigure.Of(
            CountData.Create(flat, flat, low: low, high: [.. low.Select(edge => edge + 1)])
        );
        List<DataPoint> model = figure
            .Model.Series.OfType<LineSeries>()
            .First(line => line.Color == Figure.Accent)
            .Points;
        int gap = Assert.Single(Enumerable.Range(0, model.Count), i => !model[i].IsDefined());
        Assert.Equal((half, half + 50.0), (model[gap - 1].X, model[gap + 1].X));
    }

    [Fact]
    public void AnImageFillsItsAxesWithSquarePixels()
    {
        double[,] counts = new double[10, 30];
        (counts[4, 14], counts[0, 0]) = (20, 1);
        Figure figure = ResultFigures
            .Of(PointSourceSearch.Find(counts, PointSpread.Gaussian(1), new() { Simulations = 19 }))
            .Single();
        Figure.Stack([figure]);
        Axis x = figure.Model.Axes[0],
            y = figure.Model.Axes[1];
        Assert.Equal((0.5, 30.5, 0.5, 10.5), (x.ActualMinimum, x.ActualMaximum, y.ActualMinimum, y.ActualMaximum));
        Assert.Equal(x.Scale, -y.Scale, 6);
    }
}
