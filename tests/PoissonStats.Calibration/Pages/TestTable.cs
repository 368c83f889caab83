namespace PoissonStats.Calibration;

/// <summary>Each test's false alarms, beside its power.</summary>
internal static class TestTable
{
    public static string Markdown(Results results)
    {
        Line[] lines = [.. OfVerdicts(results), .. OfStatistics(results), .. OfDetections(results)];
        return MarkdownTable.Of(
            "| Test | False alarms | Cells over 6% | Power | Against |\n|---|--:|--:|--:|---|",
            lines.Select(line => line.Cells())
        );
    }

    public static RateSet CashWithBackground(Results results) =>
        results.Right("fit-w")
        + results.Right("file-groups", FileGroups.RuleNames)
        + results.Right("fit-pgstat", "Cash");

    public static RateSet CombinedOnJointFits(Results results) =>
        results.Scenes("verdict-joint", "At 5%") + results.Scenes("background-model", "Both combined");

    private static Line[] OfVerdicts(Results results)
    {
        RateSet InBands(string test) => results.Scenes("sub-ranges", test).Without("a line");
        RateSet InLine(string test) => results.Scenes("sub-ranges", test).With("a line").With("6 to 7 keV");

        return
        [
            new(
                "`Measure-CountFit`, from 30 counts",
                results.Scenes("verdict-alarms", "At 5%"),
                results.Scenes("verdict-power", "Combined") + results.Scenes("verdict-power-other", "Rejected"),
                "wrong shapes, lines and scatter, at 1%"
            ),
            new(
                "… with `-Tolerance`, on that misfit",
                results.Scenes("verdict-tolerance"),
                results.Scenes("verdict-beyond", "Tolerance"),
                "twice that misfit"
            ),
            new(
                "… with `-SystematicFraction`",
                results.Scenes("verdict-scatter", "At 5%"),
                results.Scenes("verdict-beyond", "SystematicFraction"),
                "twice that scatter"
            ),
            new("… in a sub-range", InBands("Combined"), InLine("Combined"), "a line in it"),
            new(
                "… with a background model, by region",
                results.Scenes("background-model", "Source region", "Background region"),
                results.Scenes("background-model", "Power"),
                "a missed background line, by both regions"
            ),
            new(
                "`Measure-SimultaneousFit -Test Combined`",
                CombinedOnJointFits(results),
                results.Scenes("verdict-joint", "Power"),
                "one steeper spectrum, at 1%"
            ),
            new(
                "… by C or W, the sum alone",
                results.Right("fit-joint") + results.Scenes("background-model", "Both by C"),
                results.Scenes("verdict-joint", "Power of C"),
                "the same, by the sum or a group"
            ),
            new(
                "`Get-CashStatistic`, from 30 counts",
                results.Of("alarms", CashGrid.Default).Bright().Rates() + results.Right("fit-c"),
                results.Of("power", CashGrid.Default).Bright().Rates(),
                "a wrong slope or a missed line"
            ),
            new(
                "… under 30 counts",
                results.Of("alarms", CashGrid.Default).Faint().Rates(),
                results.Of("power", CashGrid.Default).Faint().Rates(),
                "the same"
            ),
            new(
                "… `-Method Simulation`",
                results.Right("simulation"),
                results.Wrong("power", "Simulation"),
                "the same"
            ),
            new("… in a sub-range", InBands("C"), InLine("C"), "a line in it"),
            new(
                "… with a background",
                CashWithBackground(results),
                results.Wrong("file-groups", FileGroups.RuleNames) + results.Wrong("fit-pgstat", "Cash"),
                "a strong missed line"
            ),
        ];
    }

    private static Line[] OfStatistics(Results results) =>
        [
            new(
                "`Get-Chi2Statistic`, from 30 counts",
                results.Of("alarms", "ModifiedGamma").Bright().Rates(),
                results.Of("power", "ModifiedGamma").Bright().Rates(),
                "a wrong slope or a missed line"
            ),
            new(
                "… on a background with errors",
                results.Right("fit-pgstat", "Chi2") + results.Right("fit-chi2-background", "Chi2"),
                results.Wrong("fit-pgstat", "Chi2") + results.Wrong("fit-chi2-background", "Chi2"),
                "a strong missed line"
            ),
            new(
                "`Measure-CountResidual`",
                results.Right("residuals"),
                results.Wrong("residuals"),
                "a wrong slope or a missed line"
            ),
        ];

    private static Line[] OfDetections(Results results)
    {
        string[] byDefault = ["Default Emission", "Default Absorption", "Default Both"];
        return
        [
            new(
                "`Compare-CountFit`",
                results.Right("nested", "PValue")
                    + results.Right("compare-shifted", "Index", "Line")
                    + results.Right("fit-pgstat", "Compare")
                    + results.Right("fit-chi2-background", "Compare")
                    + results.Right("file-groups-lines", "Compare")
                    + Compared(results, "At 5%", warned: false),
                results.Scenes("compare-power") + Compared(results, "Power", warned: false),
                $"a line or a slope of {DetectionPower.CompareSigma}σ"
            ),
            new(
                "… where it warns",
                Compared(results, "At 5%", warned: true)
                    + results.Of("compare-shifted", "Index by W").Where(row => row.Warned.Value > 0.5).Rates(),
                Compared(results, "Power", warned: true),
                "the same"
            ),
            new(
                "… with `-Simulations`",
                Compared(results, "Simulated")
                    + results.Right("fit-chi2-background", "Compare simulated")
                    + results.Right("file-groups-lines", "Compare simulated"),
                Compared(results, "Simulated power"),
                "the same"
            ),
            new(
                "`Find-SpectralLine`",
                results.Right("scan", byDefault)
                    + results.Right("scan-response", byDefault)
                    + results.Right("scan-redshift")
                    + results.Right("scan-background")
                    + results.Right("fit-pgstat", "Scan")
                    + results.Right("file-groups-lines", "Scan"),
                results.Scenes("scan-power") + results.Right("recovery", $"{DetectionPower.ScanSigma}σ"),
                $"a line of {DetectionPower.ScanSigma}σ"
            ),
            new(
                "`Find-PointSource`",
                results.Right("blank-images", "Likelihood", "Mighell"),
                results.Scenes("image-power"),
                $"{string.Join(" or ", PointSources.FaintPhotons)} photons"
            ),
        ];
    }

    private static RateSet Compared(Results results, string measure) =>
        results.Scenes("compare-counts", measure) + results.Scenes("compare-background", measure);

    // The scenes in which most draws come with a warning, or the others.
    private static RateSet Compared(Results results, string measure, bool warned)
    {
        Finding[] warnings = Compared(results, "Warned").All;
        return Compared(results, measure)
            .Where(scene => warnings.Single(each => each.Scene == scene).Value > 50 == warned);
    }

    private sealed record Line(string Test, RateSet Alarms, RateSet Power, string Against)
    {
        public string[] Cells() =>
            [Test, Alarms.AsAlarms(5), $"{Alarms.CountOver(6)} of {Alarms.All.Length}", Power.Range(0), Against];
    }
}
