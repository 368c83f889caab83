using System.Text;

namespace PoissonStats.Tests;

// Each table has two bins of 100 expected counts, off by a step. As χ² on 2 degrees of freedom, a step of 5 has
// p = exp(−0.25), and one of 40 has exp(−16).
public sealed class NightlyChangeTests : IDisposable
{
    private const int Good = 5,
        Bad = 40;

    private readonly string root = Directory.CreateTempSubdirectory("nights").FullName;

    private string Archive => Path.Combine(root, "archive");

    private AuditOptions Options =>
        new()
        {
            Roots = [Archive],
            Recurse = true,
            OutputDirectory = Path.Combine(root, "out"),
        };

    public void Dispose() => Directory.Delete(root, recursive: true);

    [Fact]
    public void TellsEachKindOfChange()
    {
        Write(("same", Good), ("worse", Good), ("mended", Bad), ("still", Bad), ("other", Good), ("spoilt", Bad));
        AuditSummary first = FitAudit.Run(Options);
        Assert.Equal((6, 3, 0, true), (first.New, first.NewlyFlagged, first.Cleared, first.Complete));

        Write(("worse", Bad), ("mended", Good), ("other", 6), ("fresh", Good), ("freshBad", Bad));
        File.WriteAllText(Path.Combine(Archive, "spoilt.csv"), "Counts,Model\n1,x\n");
        AuditSummary second = FitAudit.Run(Options);
        Assert.Equal((2, 2, 1, 3), (second.New, second.NewlyFlagged, second.Cleared, second.Flagged));
        Assert.Equal((0, 1), (first.NewlyFailed, second.NewlyFailed));
        Assert.Equal(
            "fresh New, freshBad NewlyFlagged, mended Cleared, other Changed, same Unchanged, spoilt Changed, "
                + "still Unchanged, worse NewlyFlagged",
            Changes()
        );

        Assert.Equal(0, FitAudit.Run(Options).NewlyFailed);
        Assert.All(Read(), record => Assert.Equal(AuditChange.Unchanged, record.Change));
    }

    [Fact]
    public void AnUnmountedFolderKeepsItsRecordsUntilPruned()
    {
        Write(("good", Good), ("disk/bad", Bad), ("disk/fine", Good));
        FitAudit.Run(Options);
        Directory.Move(Path.Combine(Archive, "disk"), Path.Combine(root, "away"));

        AuditSummary gone = FitAudit.Run(Options);
        Assert.Equal((2, 2, 0, 0), (gone.Missing, gone.NewlyMissing, gone.Flagged, gone.Cleared));
        Assert.Contains("2 files are missing, such as disk/bad.csv", gone.Warning);
        AuditRecord kept = Read().Single(record => record.Name == "bad");
        Assert.Equal((Verdict.Rejected, false, null, false), (kept.Verdict, kept.Flagged, kept.QValue, kept.Stale));
        Assert.Equal(Read()[0].PValue, Read()[0].QValue);

        AuditSummary still = FitAudit.Run(Options);
        Assert.Equal((2, 0), (still.Missing, still.NewlyMissing));

        Directory.Move(Path.Combine(root, "away"), Path.Combine(Archive, "disk"));
        AuditSummary back = FitAudit.Run(Options);
        Assert.Equal((3, 0, 1), (back.Reused, back.Missing, back.NewlyFlagged));
        Assert.DoesNotContain("missing", back.Warning);

        Directory.Delete(Path.Combine(Archive, "disk"), recursive: true);
        Assert.Equal(0, FitAudit.Run(Options with { Prune = true }).Missing);
        Assert.Equal("good Unchanged", Changes());
    }

    [Fact]
    public void RecordsOutsideTheRunRaiseNoAlarm()
    {
        Write(("good", Good), ("bad", Bad));
        FitAudit.Run(Options);
        string link = Path.Combine(root, "link");
        Directory.CreateSymbolicLink(link, Archive);
        Write(("bad", Good));

        AuditSummary summary = FitAudit.Run(Options with { Roots = [link] });
        Assert.Equal((2, 2, 0, 0), (summary.Files, summary.Stale, summary.Missing, summary.Flagged));
        Assert.Equal([false, false, true, true], Read().Select(record => record.Stale));

        // Two names for one archive are one archive, and a link that goes leaves nothing missing.
        Assert.Equal((2, 1), Tally(FitAudit.Run(Options with { Roots = [link, Archive] })));
        Directory.Delete(link);
        Assert.Equal(0, FitAudit.Run(Options).Missing);
    }

    [Fact]
    public void CountsTheLinksThatItDoesNotFollow()
    {
        Write(("real/a", Good), ("../outside/b", Good));
        Directory.CreateSymbolicLink(Path.Combine(Archive, "folder"), Path.Combine(root, "outside"));
        File.CreateSymbolicLink(Path.Combine(Archive, "twice.csv"), "real/a.csv");
        File.CreateSymbolicLink(Path.Combine(Archive, "b.csv"), "../outside/b.csv");
        AuditSummary summary = FitAudit.Run(Options);
        Assert.Equal((2, 2), Tally(summary));
        Assert.Contains("2 links were not followed, such as folder.", summary.Warning);

        // Where the file itself is left out, its link is the only way to it.
        Assert.Equal((2, 1), Tally(FitAudit.Run(Options with { ExcludePaths = ["real"] })));
    }

    [Fact]
    public void AKilledRunAndItsSequelAreOneNight()
    {
        Write(("a", Good), ("b", Good));
        FitAudit.Run(Options);
        Write(("a", Bad));
        FitAudit.Run(Options);
        string records = JournalFile.Of(Options.OutputDirectory, 0, 1).Path;
        File.WriteAllLines(records, File.ReadAllLines(records)[..^1]);
        Assert.All(Read(), record => Assert.False(record.Complete));

        Assert.Equal(1, FitAudit.Run(Options).NewlyFlagged);
        Assert.All(Read(), record => Assert.True(record.Complete));
    }

    [Fact]
    public void AJobLastsUntilEveryTaskHasFinishedIt()
    {
        WriteAll(Good);
        Run("first", 0, 1);
        WriteAll(Bad);
        Run("second", 0);
        Assert.False(Read()[0].Complete);
        Run("second", 1, 0);
        Assert.All(Read(), record => Assert.Equal((AuditChange.NewlyFlagged, true), (record.Change, record.Complete)));
        Run("third", 1, 0);
        Assert.All(Read(), record => Assert.Equal(AuditChange.Unchanged, record.Change));
    }

    [Fact]
    public void AShardThatMissedANightHidesNothingLater()
    {
        WriteAll(Good);
        Run(null, 0, 1, 1, 0, 1);
        WriteAll(Bad);
        Run(null, 0, 1);
        Assert.All(Read(), record => Assert.Equal((AuditChange.NewlyFlagged, true), (record.Change, record.Complete)));

        string records = JournalFile.Of(Options.OutputDirectory, 0, 2).Path;
        File.WriteAllText(records, File.ReadAllText(records).Replace("\"Time\":\"20", "\"Time\":\"19"));
        Assert.False(Read()[0].Complete);
    }

    [Fact]
    public void ASpotCheckNeitherHidesAMissingFolderNorRaisesAnAlarm()
    {
        Write(("a/good", Good), ("b/bad", Bad), ("c/bad", Bad));
        FitAudit.Run(Options);
        FitAudit.Run(Options with { Roots = [Path.Combine(Archive, "a")] });
        Directory.Delete(Path.Combine(Archive, "b"), recursive: true);
        AuditSummary night = FitAudit.Run(Options);
        Assert.Equal((1, 1, 0), (night.NewlyMissing, night.Flagged, night.NewlyFlagged));
    }

    [Fact]
    public void WhatGoesFromAFileOrFromBehindALinkIsMissing()
    {
        Write(("../store/bad", Bad), ("good", Good));
        File.CreateSymbolicLink(Path.Combine(Archive, "bad.csv"), "../store/bad.csv");
        string[] rows = ["Group,Counts,Model", "a,95,100", "a,105,100", "b,60,100", "b,140,100"];
        File.WriteAllLines(Path.Combine(Archive, "both.csv"), rows);
        Assert.Equal(2, FitAudit.Run(Options).Flagged);

        File.WriteAllLines(Path.Combine(Archive, "both.csv"), rows[..3]);
        Directory.Delete(Path.Combine(root, "store"), recursive: true);
        AuditSummary[] nights = [FitAudit.Run(Options), FitAudit.Run(Options)];
        Assert.Equal([(2, 2, 0), (2, 0, 0)], nights.Select(night => (night.Missing, night.NewlyMissing, night.Failed)));
        Assert.Equal("a Unchanged, b Missing, bad Missing, good Unchanged", Changes());
        Assert.Equal([Verdict.Rejected, Verdict.Rejected], Read().Skip(2).Select(record => record.Verdict.Value));

        Assert.Contains("pruned", FitAudit.Run(Options with { Prune = true }).Warning);
        Assert.Equal("a Unchanged, good Unchanged", Changes());
    }

    [Fact]
    public void StopsIfAnotherRunWritesAllTheSame()
    {
        var file = JournalFile.Of(Options.OutputDirectory, 0, 1);
        using var journal = new Journal(file, new());
        using (var other = new FileStream(file.Path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite))
        {
            other.Write(Encoding.UTF8.GetBytes("{\"Version\":2,\"Event\":\"Started\"}\n"));
        }

        var fault = Assert.Throws<CountDataException>(() => journal.Put(new() { Path = "a", Datasets = [] }, null));
        Assert.Equal(("AuditRunning", 2), (fault.ErrorId, file.Read().Count()));
    }

    [Fact]
    public void ProgressStaysBelowTheEndUntilAFileIsJudged()
    {
        Write(("a", Good));
        List<(double, int)> seen = [];
        int Lines() => JournalFile.Of(Options.OutputDirectory, 0, 1).Read().Count();
        FitAudit.Run(Options with { Progress = share => seen.Add((share, Lines())) });
        Assert.Equal([(0.5, 2)], seen);
    }

    private static (int, int) Tally(AuditSummary summary) => (summary.Files, summary.Skipped);

    private IReadOnlyList<AuditRecord> Read() => AuditRecords.Read(Options.OutputDirectory, 0.05, _ => { });

    private string Changes() =>
        string.Join(", ", Read().Select(record => $"{record.Name} {record.Change}").Order(StringComparer.Ordinal));

    private void Run(string job, params int[] shards) =>
        Array.ForEach(shards, shard => FitAudit.Run(Options with { Shard = shard, ShardCount = 2, Job = job }));

    private void WriteAll(int step) => Write([.. Enumerable.Range(0, 8).Select(i => ($"f{i}", step))]);

    private void Write(params (string Name, int Step)[] tables)
    {
        foreach ((string name, int step) in tables)
        {
            string path = Path.GetFullPath($"{name}.csv", Archive);
            Directory.CreateDirectory(Path.GetDirectoryName(path));
            File.WriteAllText(path, $"Counts,Model\n{100 - step},100\n{100 + step},100\n");
        }
    }
}
