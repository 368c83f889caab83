using System.Globalization;
using System.Text;

namespace PoissonStats.Calibration;

/// <summary>Runs the study of the combined test, and writes its CSV and its page.</summary>
internal static class VerdictReport
{
    private const string Introduction = """
        # Calibration of the combined test

        Written by `./build.ps1 Calibrate`. To rerun one section: `dotnet run -c Release --project tests/PoissonStats.Calibration -- <name>`.
        [The verdict](verdict.md) describes the test, and [calibration-verdict.csv](calibration-verdict.csv) has each rate's binomial error.

        Unless a section says otherwise, the truth is `wabs*powerlaw` with NH 0.3 and index 1.8, all three parameters are fitted by the
        default statistic, and rates are in percent. A draw that cannot be fitted or judged counts as no alarm.

        | Term | Meaning |
        |---|---|
        | Sample | the sample's CCD response from 0.5 to 7 keV, 163 channels |
        | Grating | an invented grating from 5 to 25 Å, 1,024 channels |
        | Chandra | the ACIS response of observation 9774 from 0.5 to 7 keV, 446 channels; rerun only where `../shared/data` has it |
        | α; background ×n | the source region over the background region; n background counts for each source count in the source region, 30% of them in three lines |
        | Table | only the counts, the fitted model and the number of parameters are kept |
        | BackgroundErrors | the background is an estimate with Gaussian errors of 10% |
        | Values | values with Gaussian errors, fitted by χ² |
        | Joint | one of three spectra that were fitted with a shared NH and index |

        """;

    private static VerdictSection[] Sections =>
        [
            FalseAlarms.Usual,
            FalseAlarms.FarTail,
            FalseAlarms.Joint,
            Power.AgainstOthers,
            Power.WithBackground,
            Sizes.Tolerance,
            Sizes.Scatter,
            Sizes.Sensitivity,
            ShiftedFits.Section,
        ];

    /// <summary>Runs the named sections, or all if none is named. A section that measures nothing keeps its findings.</summary>
    public static void Update(string[] names)
    {
        string csv = Section.PathOf("docs/calibration-verdict.csv");
        Dictionary<string, Finding[]> findings = Read(csv);
        foreach (VerdictSection section in Sections.Where(section => names.Length == 0 || names.Contains(section.Name)))
        {
            Console.WriteLine($"{section.Name}: {section.Title}");
            Finding[] measured = [.. section.Run()];
            if (measured.Length > 0)
            {
                findings[section.Name] = measured;
                Write(csv, findings);
            }
        }

        findings = Read(csv);
        var page = new StringBuilder(Introduction);
        foreach (VerdictSection section in Sections.Where(section => findings.ContainsKey(section.Name)))
        {
            Append(page, section, findings[section.Name]);
        }

        File.WriteAllText(Section.PathOf("docs/calibration-verdict.md"), page.ToString());
    }

    private static Dictionary<string, Finding[]> Read(string csv)
    {
        static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
        static Finding Parse(string[] cells) =>
            new(cells[1], cells[2], Number(cells[3]), (int)Number(cells[5]), cells[4] == "" ? null : Number(cells[4]));

        IEnumerable<string> lines = File.Exists(csv) ? File.ReadAllLines(csv).Skip(1) : [];
        return lines
            .Select(line => line.Split(','))
            .GroupBy(cells => cells[0])
            .ToDictionary(rows => rows.Key, rows => rows.Select(Parse).ToArray());
    }

    private static void Write(string csv, Dictionary<string, Finding[]> findings)
    {
        IEnumerable<string> lines = Sections.SelectMany(
            section => findings.GetValueOrDefault(section.Name, []),
            (section, row) =>
                $"{section.Name},{row.Scene},{row.Measure},{row.Value:0.#####},{row.Error:0.#####},{row.Trials}\n"
        );
        File.WriteAllText(csv, "Section,Scene,Measure,Value,Error,Trials\n" + string.Concat(lines));
    }

    private static void Append(StringBuilder page, VerdictSection section, Finding[] findings)
    {
        static string Cell(Finding? finding) =>
            finding switch
            {
                null => "",
                { Value: > 0 and < 0.3 } => $"{finding.Value:G2}",
                { Value: > 0 and < 2 } or { Error: null, Value: < 10 } => $"{finding.Value:F2}",
                _ => $"{finding.Value:0.#}",
            };

        string[] measures = [.. findings.Select(finding => finding.Measure).Distinct()];
        page.Append($"\n## {section.Title}\n\n");
        page.Append(section.Summary is null ? "" : $"**{section.Summary(findings)}**\n\n");
        page.Append($"{section.Method} Section `{section.Name}`.\n\n");
        page.Append(
            $"| Scene | Draws | {string.Join(" | ", measures)} |\n|---|--:|{string.Concat(measures.Select(_ => "--:|"))}\n"
        );
        foreach (IGrouping<string, Finding> scene in findings.GroupBy(finding => finding.Scene))
        {
            IEnumerable<string> cells = measures.Select(measure =>
                Cell(scene.FirstOrDefault(finding => finding.Measure == measure))
            );
            page.Append($"| {scene.Key} | {scene.First().Trials} | {string.Join(" | ", cells)} |\n");
        }
    }
}
