namespace PoissonStats.Calibration;

/// <summary>The text of docs/calibration.md.</summary>
internal static class StudyPage
{
    public static string Markdown(Results results) =>
        $"""
            <!-- Written by ./build.ps1 Calibrate. -->
            # Calibration

            Does a stated 5% hold, where does it fail, and how much does a test catch? Each *cell* of this seeded study draws data from a
            known model hundreds or thousands of times, fits them, and judges them with the product's own code. A draw that is refused
            raises no alarm and has no interval. Rates are in percent, at a stated 5% unless another level is named, and a range is over cells.
            **Bold** marks false alarms above 6%, or a coverage more than a point short, by over twice the sampling error.

            ## False alarms and power

            ![False alarms against counts per bin, and the power of four tests against seven wrong models](calibration.svg)

            {Remarks.Headline(results)}

            {TestTable.Markdown(results)}

            Compare powers only against the same wrong models. Too many false alarms raise a power too.

            ## Where it fails

            {Remarks.Failures(results)}

            ## Intervals and fits

            {CoverageTable.Markdown(results)}

            {Remarks.Fits(results)}

            ## The numbers

            [{Study.CellFile}]({Study.CellFile}) and [{Study.SceneFile}]({Study.SceneFile}) hold every rate with its binomial error: the first as
            a fraction, with a row for each cell and `Method`; the second in percent, with a row for each `Scene` and `Measure`. Filter either by
            `Section`. [The list of sections](calibration-sections.md) has their definitions, the other columns, and how to rerun them.

            """;
}
