namespace PoissonStats.Calibration;

/// <summary>How often each kind of interval holds the truth.</summary>
internal static class CoverageTable
{
    public static string Markdown(Results results)
    {
        RateSet InImages(string method) => results.Right("image-source", method) + results.Right("image-edge", method);

        (string Interval, double Stated, RateSet Covered)[] lines =
        [
            (
                "a fit's parameters, by C, ShiftedPoisson or with a background model",
                90,
                results.Right("fit-intervals", "C NH", "C Norm", "C Index")
                    + results.Scenes("verdict-shifted", "NH covered", "Norm covered", "Index covered")
                    + results.Scenes("background-model", "Norm covered", "Index covered", "Background's index covered")
            ),
            ("… by W", 90, results.Right("fit-intervals", "W NH", "W Norm", "W Index")),
            ("`Get-CountFlux`", 90, results.Scenes("flux-coverage") + results.Scenes("flux-faint", "Covered")),
            ("… upper limits", 95, results.Scenes("flux-faint", "Upper end above")),
            ("`Measure-Overdispersion`", 90, results.Right("scatter")),
            ("`Find-SpectralLine -AtRedshift`", 90, results.Scenes("line-table", "Flux interval", "Width interval")),
            ("… 1σ errors", 68.3, results.Scenes("line-table", "Flux 1σ", "Width 1σ")),
            ("… upper limits", 90, results.Scenes("line-table", "Flux limit", "Width limit")),
            ("`Find-PointSource`", 95, InImages("Likelihood position") + InImages("Likelihood intensity")),
            ("… `-Method Mighell`", 95, InImages("Mighell position") + InImages("Mighell intensity")),
        ];
        return MarkdownTable.Of(
            "| Interval | Stated | Holds the truth |\n|---|--:|--:|",
            lines.Select(line => new[] { line.Interval, $"{line.Stated}", line.Covered.AsCoverage(line.Stated) })
        );
    }
}
