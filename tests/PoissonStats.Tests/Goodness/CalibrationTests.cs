using System.Globalization;
using PoissonStats.Calibration;

namespace PoissonStats.Tests;

public class CalibrationTests
{
    // The stated 5%, within 3.3 binomial errors of 3000 trials.
    [Theory]
    [InlineData(300, 0.1, 2)]
    [InlineData(100, 1, 5)]
    [InlineData(10, 1000, 1)]
    public void DefaultMethodKeepsItsRate(int bins, double mean, int parameters) =>
        Assert.Equal(
            0.05,
            CashGrid
                .Measure("test", new(Shape.PowerLaw, bins, mean, parameters), 3000)
                .Single(row => row.Method == CashGrid.Default)
                .Hits.Value,
            0.013
        );

    [Fact]
    public void ThePagesAreThoseOfTheStoredRows()
    {
        // The study runs in the invariant culture.
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        Assert.All(Study.Pages(Results.Stored()), page =>
            Assert.Equal(page.Text, File.ReadAllText(Study.InDocs(page.File)))
        );
    }

    [Fact]
    public void EveryStoredRowHasASectionThatCanBeRerun()
    {
        Results stored = Results.Stored();
        IEnumerable<string> sections = stored
            .Rows.Select(row => row.Section)
            .Union(stored.Findings.Select(rows => rows.Key));
        Assert.Equal(Study.Names.Order(), sections.Order());
    }

    // A section that the page does not read could hide a miss.
    [Fact]
    public void ThePageNeedsEverySection()
    {
        Results stored = Results.Stored();
        Results Without(string name) =>
            new(
                stored.Rows.FindAll(row => row.Section != name),
                stored
                    .Findings.Where(rows => rows.Key != name)
                    .SelectMany(rows => rows, (rows, finding) => (rows.Key, finding))
                    .ToLookup(each => each.Key, each => each.finding)
            );

        Assert.All(Study.Names, name =>
            Assert.Throws<InvalidOperationException>(() => StudyPage.Markdown(Without(name)))
        );
    }

    // Twice the binomial error of 6% is 0.475 points in 10,000 trials, and 2.37 in 400.
    [Theory]
    [InlineData(640, 10_000, "5.0 to 6.4")]
    [InlineData(650, 10_000, "5.0 to **6.5**")]
    [InlineData(32, 400, "5.0 to 8.0")]
    public void TooManyFalseAlarmsAreMarked(int alarms, int trials, string shown) =>
        Assert.Equal(
            shown,
            new RateSet([Finding.Rate("a", "", 5, 100), Finding.Rate("b", "", alarms, trials)]).AsAlarms(5)
        );
}
