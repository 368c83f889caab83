namespace PoissonStats.Calibration;

/// <summary>All sections, and the files in which their results are kept.</summary>
internal static class Study
{
    public const string CellFile = "calibration.csv";
    public const string SceneFile = "calibration-scenes.csv";

    public static Section[] CellSections =>
        [
            CashGrid.FalseAlarms,
            CashGrid.Simulated,
            CashGrid.Power,
            CashGrid.ResidualTests,
            Systematics.Coverage,
            Systematics.BadGroup,
            ResponseFits.CFits,
            ResponseFits.WFits,
            ResponseFits.JointFits,
            ResponseFits.Intervals,
            ResponseFits.Starts,
            Minima.Deepest,
            Minima.AbsentLines,
            FileGroups.Verdicts,
            FileGroups.Detections,
            OtherFits.PgFits,
            OtherFits.Chi2Fits,
            OtherFits.ShiftedFits,
            Lines.Nested,
            Lines.Blank,
            Lines.BlankThroughResponse,
            ResponseFits.Scans,
            Lines.BlankInRedshift,
            Lines.Recovery,
            PointSources.FalseAlarms,
            PointSources.Coverage,
            PointSources.CoverageAtAnEdge,
        ];

    public static FindingSection[] SceneSections =>
        [
            FalseAlarms.Usual,
            FalseAlarms.FarTail,
            FalseAlarms.Joint,
            Power.AgainstOthers,
            Power.WithBackground,
            Sizes.Tolerance,
            Sizes.Scatter,
            Sizes.BeyondAllowance,
            Sizes.Sensitivity,
            ShiftedFits.Section,
            SubRanges.Section,
            BackgroundModels.Section,
            FluxCoverage.Sources,
            FluxCoverage.Faint,
            LineTableCoverage.Section,
            FaintComparisons.Lines,
            FaintComparisons.Slopes,
            DetectionPower.Comparisons,
            DetectionPower.Scans,
            PointSources.Power,
        ];

    public static IEnumerable<string> Names =>
        CellSections.Select(section => section.Name).Concat(SceneSections.Select(section => section.Name));

    public static string InDocs(string file) => Section.PathOf($"docs/{file}");

    public static (string File, string Text)[] Pages(Results results) =>
        [
            ("calibration.md", StudyPage.Markdown(results)),
            ("calibration.svg", Plots.Svg(results)),
            ("calibration-sections.md", SectionPage.Markdown()),
        ];

    /// <summary>Runs a section and stores its results. One that lacks its response measures nothing, and keeps them.</summary>
    public static void Run(string name)
    {
        if (Array.Find(CellSections, section => section.Name == name) is { } ofCells)
        {
            RowFile.Replace(InDocs(CellFile), name, [.. ofCells.Run()]);
            return;
        }

        Finding[] findings = [.. SceneSections.Single(section => section.Name == name).Run()];
        if (findings.Length > 0)
        {
            FindingFile.Replace(InDocs(SceneFile), name, findings);
        }
    }
}
