namespace PoissonStats.Calibration;

/// <summary>The text of docs/calibration-sections.md.</summary>
internal static class SectionPage
{
    public static string Markdown() =>
        $"""
            <!-- Written by ./build.ps1 Calibrate. -->
            # Sections of the calibration study

            `./build.ps1 Calibrate` runs all of [the study](calibration.md), which takes about an hour on two cores. To run some sections, name
            them: `dotnet run -c Release --project tests/PoissonStats.Calibration -- power scan`. With `report` in their place, it only rewrites
            the pages and the plot from the CSV files.

            | Term | Meaning |
            |---|---|
            | Sample | `wabs*powerlaw` with NH {Scene.Column} and index {Scene.Index}, all free, through the sample's CCD response: 0.5 to 7 keV, 163 channels |
            | Grating | the same through an invented grating: 5 to 25 Å, 1,024 channels |
            | Chandra | the same through the ACIS response of observation 9774: 0.5 to 7 keV, 446 channels. A rerun needs `../shared/data/chandra/9774.pi` |
            | α; background ×n | the source region over the background region; n background counts for each source count there, 30% of them in three lines |
            | Table, Values, Joint | only the counts, the model and the number of parameters are kept; Gaussian values, fitted by χ²; one of three spectra that share NH and the index |
            | BackgroundErrors | the background is an estimate with errors of 10% |
            | The plot | on the left, `alarms` with 300 bins and 2 parameters, and `verdict-alarms` on Sample; on the right, `verdict-power` |
            | A line of nσ | its means have a C of n² against those without it, on a known background and without scatter |

            ## {Study.CellFile}

            A cell has a `Shape`, `Bins`, `Mean` counts per bin, fitted `Parameters` and a log-normal `Scatter`. Unless a section names a response,
            PowerLaw is 1/x for x from 1 to 10, fitted with exp of a polynomial in ln x. Rows of WrongSlope and MissedLine give the power.

            `Rate` is the share of `Trials` with an alarm at 5%, or with the event that the section counts. `SilentRate` is the part of it without a
            warning. `Warned` and `Unjudged` are the shares with a warning and without a result; some sections, such as the scans, record no
            warnings. The rates at 1% and 0.1% are 0 where the section counts events, or a simulation has too few draws to reach them.

            {Table(Study.CellSections.Select(section => (section.Name, section.Method)))}

            ## {Study.SceneFile}

            `Value` is a percentage of `Trials`, or a median where `Error` is empty.

            {Table(Study.SceneSections.Select(section => (section.Name, section.Method)))}

            """;

    private static string Table(IEnumerable<(string Name, string Method)> sections) =>
        MarkdownTable.Of(
            "| Section | Measures |\n|---|---|",
            sections.Select(each => new[] { $"`{each.Name}`", each.Method })
        );
}
