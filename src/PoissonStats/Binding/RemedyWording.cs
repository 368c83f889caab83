using PoissonStats.Common;

namespace PoissonStats.Binding;

/// <summary>The advice that follows the core's errors and warnings, in terms of cmdlets and their parameters.</summary>
internal static class RemedyWording
{
    // Without a default arm, a remedy that has no words does not compile.
#pragma warning disable CS8524
    public static string Of(Remedy remedy) =>
        remedy switch
        {
            // Reading and writing
            Remedy.GiveEdgesOrNoExposure => "Give them, or leave out -Exposure.",
            Remedy.OmitExposure => "If they are counts already, leave out -Exposure.",
            Remedy.Overwrite => "Use -Force to replace it.",
            Remedy.GiveFreeParameters => "Give -FreeParameters when you judge it.",
            Remedy.CorrectOrDropBackground => "Correct them, or use -NoBackground.",
            Remedy.NameCountsColumn => "Name one with -CountsColumn.",
            Remedy.PickCountsColumn => "Pick one with -CountsColumn, or rename the others.",
            Remedy.PickModelColumn => "Pick one with -ModelColumn, or rename the others.",
            Remedy.PickErrorColumn => "Pick one with -ErrorColumn, or rename the others.",
            Remedy.PickGroupColumn => "Pick one with -GroupColumn, or rename the others.",
            Remedy.RenameColumns => "Rename all but one.",
            Remedy.UseAsResponse => "Import the spectrum, and give this file with -Response.",
            Remedy.UseAsArf => "Import the spectrum, and give this file with -Arf.",
            Remedy.SearchImage => "Find-PointSource reads images.",
            Remedy.OmitCompanions => "Leave out -Response, -Arf and -Background.",
            Remedy.MatrixIsResponse => "A response matrix goes with -Response.",
            Remedy.GiveOrDropBackground => "Give one with -Background, or use -NoBackground.",
            Remedy.FindResponse => "Put it beside the spectrum, or give it with -Response.",
            Remedy.FindArf => "Put it beside the spectrum, or give it with -Arf.",
            Remedy.FindBackground => "Put it beside the spectrum, or give it with -Background (or use -NoBackground).",
            Remedy.GiveMatrix => "Give the RMF or RSP file; an ARF goes with -Arf.",
            Remedy.OmitUnusedExposure => "Leave out -Exposure.",
            Remedy.GiveExposure => "Give it with -Exposure.",
            Remedy.AllowForScatter => "Give -SystematicFraction to the statistic instead.",
            Remedy.GiveArf => "If it has one, give it with -Arf.",
            Remedy.GiveOrDropResponse => "Give one with -Response, or use -NoResponse.",
            Remedy.GiveResponseOrChannels => "Give it with -Response, or use -NoResponse and a range of channels.",
            Remedy.SetKeywordOrDropBackground => "Set the keyword, or use -NoBackground.",
            Remedy.GiveBackgroundOrGroupByCounts => "Give one with -Background, or use -MinimumCounts.",
            Remedy.GiveResponseOrGroupByCounts => "Give a spectrum with its response, or use -MinimumCounts.",
            Remedy.GiveModel => "Give a Model column, or fit a model first.",
            Remedy.NameModelColumn => "Name its column with Import-CountData -ModelColumn, or fit a model first.",
            Remedy.DropBackground => "Import with -NoBackground to do without it.",
            Remedy.JudgeChi2Fit => "Judge the fit with Get-Chi2Statistic, and a line with Compare-CountFit.",
            Remedy.ConvertRatesOrUseErrors =>
                "Import rates with -Exposure, or judge data with errors by Get-Chi2Statistic -Method Gaussian.",
            Remedy.ChooseByRow => "Leave out -TimeRange, and pick rows with -Row.",
            Remedy.OmitRows => "Leave out -Row, -TimeRange and any number in braces.",
            Remedy.GiveOneResponse => "Give one for the sum with -Response and -Arf, or fit the rows together.",
            Remedy.PickSlice => "Pick one by its number, as in -Response 'file.rsp2{1}'.",
            Remedy.UseRowAsBackground => "To use it as a background, give it as in -Row 1 -Background 'file{2}'.",
            Remedy.RegroupOrExclude => "Use -Ungrouped or -MinimumCounts, or drop such a group with -ExcludeRange.",
            Remedy.Ungroup => "Use -Ungrouped or -MinimumCounts.",

            // Fitting
            Remedy.FitAgain => "Fit again with -Start, -Freeze or a simpler model.",
            Remedy.HoldPlace => "To keep it there, use -Freeze or -Limit.",
            Remedy.KeepModelPositive => "Keep it positive, as with a -Limit from 0 on the Norm of a line.",
            Remedy.StartAtDeeperMinimum => "To fit the deeper one, give its values as -Start.",
            Remedy.AskForIntervals => "The intervals of -Confidence do not.",
            Remedy.ImportWithExposure => "Import it with -Exposure.",
            Remedy.TakeUpperLimit => "Get-PoissonInterval gives an upper limit on their number.",
            Remedy.ChooseOneStatistic => "Choose one with -FitStatistic, or fit them apart.",
            Remedy.ChangeValueOrLimit => "Change the value, or set -Limit.",
            Remedy.JudgeJointly => "Use Measure-SimultaneousFit.",
            Remedy.FitSimultaneously => "Each dataset is fitted alone, unless -Simultaneous is given.",
            Remedy.AddContinuumOrStart => "Add a continuum, or give other values with -Start.",
            Remedy.SupplyCompanions =>
                "Import it with -Response, -Arf or -Background, or with -NoResponse or -NoBackground.",
            Remedy.NarrowRange => "Import it with a -Range that the instrument covers.",
            Remedy.UseBackground =>
                "Leave out -FitStatistic to use it, as XSPEC's cstat does; or import with -NoBackground.",
            Remedy.OmitStatistic => "Leave out -FitStatistic.",
            Remedy.FitChannels => "Import it with -Ungrouped, and fit it with -FitStatistic ShiftedPoisson.",
            Remedy.FitTheSpectrum => "Fit the spectrum with Invoke-CountFit, and judge that fit.",
            Remedy.AvoidWBias => "Fit it with -FitStatistic ShiftedPoisson, which has no such bias.",
            Remedy.GiveBackgroundOrOmitStatistic => "Import one with -Background, or leave out -FitStatistic.",
            Remedy.GiveErrorsOrOmitStatistic => "Leave out -FitStatistic, give measured errors in an Error column, "
                + "or check a published fit with -Variance.",
            Remedy.DropBinOrFitCounts => "Leave it out, or fit raw counts with -FitStatistic CStat.",
            Remedy.RangeAboveZero => "Import it with a -Range above 0.",
            Remedy.LeaveOutFactors => "Name what else should go with -Without.",
            Remedy.OmitVariance => "Leave out -Variance and -FitStatistic, unless you are checking a published fit.",
            Remedy.ChooseBackgroundResponse => "Choose another with -BackgroundResponse.",
            Remedy.GiveBackgroundOrOmitExpression =>
                "Import raw counts with -Background, or leave out -BackgroundExpression.",

            // Judging
            Remedy.UseExactLimits => "Use -Method Exact.",
            Remedy.UseCombinedTest => "Gate with -Test Combined, and see why with Measure-CountFit.",
            Remedy.MendContinuum => "Mend the continuum first: Measure-CountFit shows where it fails.",
            Remedy.ConfirmBySimulation => "Check it with Measure-CountFit -Simulations 2000.",
            Remedy.CheckBySimulation => "Check it with -Method Simulation.",
            Remedy.JudgeByC => "Use Get-CashStatistic.",
            Remedy.SimulateMore => "Raise -Simulations.",
            Remedy.SimulateOrDropBackground => "Leave out -Method to simulate, or import with -NoBackground.",
            Remedy.FitJointly => "A joint C fit from Invoke-CountFit supplies it.",
            Remedy.JudgeJointlyByShape => "-Test Combined allows for them.",
            Remedy.ChooseMethodWithScatter => "Use Pearson, Neyman or Gaussian, or Get-CashStatistic.",
            Remedy.JudgeByGaussian => "-Method Gaussian judges that one.",
            Remedy.JudgeFitItself => "Measure-CountFit judges the fit itself.",
            Remedy.OmitChi2Method => "Leave out -Method, or use Get-CashStatistic.",

            // Detecting
            Remedy.SimulateUnlessNested => "If it is not, use -Simulations.",
            Remedy.SimulateOrScan => "Use -Simulations, or Find-SpectralLine for a line.",
            Remedy.RefitFromStart => "Refit it with -Start.",
            Remedy.CompareBySimulation => "Compare two fits with -Simulations.",
            Remedy.SimulateOrGroupBackground =>
                "Compare two fits with -Simulations, or import with -MinimumBackgroundCounts 10.",
            Remedy.GiveWidthInUnit => "Give -Width in that unit.",
            Remedy.ScanBySimulation => "Leave out -Method to simulate.",
            Remedy.SetWidth => "-Width sets its sigma.",
            Remedy.GiveTrialsOrSimulateMore => "Give -Trials, or simulate more.",

            // Auditing
            Remedy.UseOtherScheduler =>
                "Run on a Slurm login node, or give -Shard and -ShardCount to another scheduler.",
            Remedy.CheckFilter => "Check -Filter and -Recurse.",
            Remedy.NameOneAudit => "Give the -OutputDirectory of one audit.",
            Remedy.KeepShardCount => "Use that -ShardCount, or another output directory.",
            Remedy.ReadRecords => "Import-FitAudit says why.",
            Remedy.Prune => "Such records are kept, but not flagged, until -Prune.",
            Remedy.GiveRangeUnit => "Give -RangeUnit to mean one unit for all.",
            Remedy.SimulateThoseFits => "Judge such fits with Get-CashStatistic -Simulations.",
        };
#pragma warning restore CS8524
}
