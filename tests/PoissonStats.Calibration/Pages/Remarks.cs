namespace PoissonStats.Calibration;

/// <summary>The findings that the page gives in words.</summary>
internal static class Remarks
{
    public static string Headline(Results results)
    {
        double[] caught = Array.ConvertAll(Power.Tests, test => results.Scenes("verdict-power", test).Mean);
        string revealed = results.Scenes("verdict-sensitivity", "All").Range(0);
        double weakest = results.Scenes("verdict-sensitivity", "Slope", "Curvature", "Cubic", "Sine").Least;
        string atOne = results.Scenes("verdict-alarms", "At 1%").Range();
        string farOut = results.Scenes("verdict-tail", "At 0.01%").Range(3);
        string cash = results.Of("alarms", CashGrid.Default).Bright().Rates(row => row.HitsAtOnePercent).Range();
        double combined = caught[0];
        return $"""
            - **Power.** Of these wrong models `Measure-CountFit` catches {combined:F0}% on average, Anderson–Darling {caught[
                3
            ]:F0}%, χ² {caught[2]:F0}% and C {caught[1]:F0}%. At 1% it
              catches {revealed}% of misfits as large as its `Sensitivity`, though for one shape in one cell only {weakest:F0}%.
            - **The tails.** Its false alarms are {atOne}% at 1%, and {farOut}% at 0.01%. From 30 counts, C's are {cash}% at 1%.
            """;
    }

    public static string Failures(Results results) =>
        string.Join(
            '\n',
            FewCounts(results),
            CustomaryMethods(results),
            Backgrounds(results),
            LittleHigh(results),
            BlindSpots(results),
            OtherPValues(results)
        );

    public static string Fits(Results results)
    {
        string Count(string section)
        {
            Finding[] rates = results.Right(section).All;
            return $"{rates.Sum(rate => rate.Value * rate.Trials / 100):N0} of {rates.Sum(rate => rate.Trials):N0}";
        }

        string deepest = Count("minimum");
        return $"""
            Without starts, {deepest} fits of several components get as deep as a start at the truth does. On 20 to 100 counts
            {Count("fit-starts")} fits converge, and with a free line that is absent {Count("absent-line")}.
            """;
    }

    private static string FewCounts(Results results)
    {
        Scenario worst = results.Of("alarms", CashGrid.Default).Bright().MaxBy(row => row.Hits.Value)!.Cell;
        double Compared(string measure) => results.Scenes("compare-counts", measure).Most;
        double silent = Silent(results, CashGrid.Default);
        double atOne = Compared("At 1%");
        return $"""
            - **Few counts.** `Get-CashStatistic` fails under 30 counts, and on {worst.Bins:N0} bins of {worst.Mean} counts. It warns there: its silent false alarms
              are at most {silent:F1}%. For a line on few counts `Compare-CountFit` gives up to {Compared(
                "At 5%"
            ):F1}%, and {atOne:F1}% at 1%; silently, at most {Compared("Silent"):F1}%.
            """;
    }

    private static string CustomaryMethods(Results results)
    {
        double Most(string method) => results.Of("alarms", method).Bright().Rates().Most;
        double onCash = Most("Chi2");
        double neyman = Most("Neyman");
        double silent = Silent(results, "Neyman");
        return $"""
            - **The customary methods.** Even from 30 counts, χ² on C rejects up to {onCash:F0}% of right models, Pearson's χ² {Most(
                "Pearson"
            ):F0}%, χ²γ {Most("Gamma"):F0}% and Neyman's {neyman:F0}%.
              Neyman's reaches {silent:F1}% without a warning. Under 1 count per bin, Kaastra's method and the modified χ²γ reject almost no fit.
            """;
    }

    private static string Backgrounds(Results results)
    {
        double byW = results.Scenes("verdict-shifted", "Index by W").Most;
        string shifted = results.Scenes("verdict-shifted", "Index").Range(2);
        double compared = results.Right("compare-shifted", "Index by W").Most;
        double chi2 = results.Right("fit-pgstat", "Chi2").Most;
        return $"""
            - **Backgrounds.** On a sparse one, W fits an index of {Scene.Index} as up to {byW:F1}, where ShiftedPoisson gives {shifted}. `Compare-CountFit` of
              W fits then gives up to {compared:F0}% false alarms, and `Get-Chi2Statistic` of faint PGStat fits {chi2:F0}%. Both warn.
            """;
    }

    private static string LittleHigh(Results results)
    {
        double cash = TestTable.CashWithBackground(results).Mean;
        double joint = TestTable.CombinedOnJointFits(results).Mean;
        double jointAtOne = results.Scenes("verdict-joint", "At 1%").Most;
        double Groups(string method) =>
            results.Of("groups", method).Where(row => row.Cell is { Shape: Shape.PowerLaw, Scatter: 0 }).Rates().Most;
        double sum = Groups("Overall p under 1%");
        return $"""
            - **A little high.** With a background `Get-CashStatistic` averages {cash:F1}%, and on joint fits the combined test {joint:F1}%. At 1%, that test
              rejects up to {jointAtOne:F1}% of joint fits. The sum of C rejects up to {sum:F1}%, and its test of each group up to {Groups(
                "Names another"
            ):F1}% besides.
            """;
    }

    private static string BlindSpots(Results results)
    {
        const string Named = "Names the first group";
        string scatter = results.Of("groups", Named).Where(row => row.Cell.Scatter > 0).Rates().Range(0);
        string line = results.Wrong("groups", Named).Range(0);
        Row least = results.Rows.Where(row => row.Method == "Default Absorption").MinBy(row => row.Hits.Value)!;
        double fewest = 100 * least.Hits.Value;
        return $"""
            - **Blind spots.** Among 40 groups, C names the one whose variance is doubled in {scatter}%, but the one with a missed line in {line}%.
              On {least.Cell.Mean} counts per bin there is little to absorb, and the false alarms of a scan for absorption fall to {fewest:F1}%.
            """;
    }

    private static string OtherPValues(Results results)
    {
        double Nested(string method) => results.Of("nested", method).Rates(row => row.HitsAtOnePercent).Most;
        double Blank(string method) => results.Right("blank-images", method).Most;
        double plain = Nested("PlainPValue");
        double local = Blank("Local PValue");
        return $"""
            - **The wrong p-value.** Under a systematic scatter and at 1%, `PlainPValue` gives up to {plain:F0}% false alarms, `OverdispersedPValue` {Nested(
                "OverdispersedPValue"
            ):F1}% and
              `PValue` {Nested(
                "PValue"
            ):F1}%. The local `PValue` of `Find-PointSource` finds a source in {local:F0}% of blank images, and Mighell's own rule in {Blank(
                "Any excess pixel"
            ):F0}%.
            """;
    }

    private static double Silent(Results results, string method) =>
        results.Of("alarms", method).Rates(row => row.SilentHits).Most;
}
