using System.Management.Automation;
using PoissonStats.Data;
using PoissonStats.Goodness.Combined;
using static PoissonStats.Common.Text;

namespace PoissonStats.Binding;

/// <summary>A cmdlet that passes or fails each dataset, and a joint fit as one.</summary>
public abstract class GateCmdlet : VerdictCmdlet
{
    /// <summary>
    /// Cash, the default, judges by the fit statistic alone, and misses most wrong shapes. Combined judges as
    /// Measure-CountFit does.
    /// </summary>
    [Parameter]
    public GoodnessTest Test { get; set; }

    /// <summary>The misfit of any shape to allow for: 0.03 for 3%. It implies -Test Combined.</summary>
    [Parameter]
    [StrictNumber]
    public double Tolerance { get; set; }

    private GoodnessTest Chosen => ChosenGoodness.Of(MyInvocation, Test, Tolerance);

    /// <summary>Called once for each verdict, with the reason if the fit is rejected.</summary>
    private protected abstract void Conclude(string place, string? rejection);

    private protected sealed override void Process(CountData data)
    {
        if (Chosen == GoodnessTest.Combined)
        {
            Conclude(data.Place(), RejectionByCombined(data));
            return;
        }

        string? rejection = data.NeedsChi2() ? RejectionByChi2(data) : RejectionByCash(data);
        WarnOfBlindPass(rejection, [data]);
        Conclude(data.Place(), rejection);
    }

    private protected sealed override void ProcessFit(IReadOnlyList<CountData> datasets)
    {
        if (datasets.Count == 1)
        {
            base.ProcessFit(datasets);
            return;
        }

        Inspect(datasets[0]);
        Options.Check();
        var options = new SimultaneousOptions
        {
            SignificanceLevel = SignificanceLevel,
            SystematicFraction = SystematicFraction,
            Test = Chosen,
            Tolerance = Tolerance,
            Cancellation = Cancellation,
        };
        SimultaneousFitResult joint = RunWithProgress("Judging the groups", report =>
            SimultaneousFit.Measure(datasets, options with { Progress = report })
        );
        Warn(joint.Warning);
        string place = joint.Groups is [var only] ? only.Name : $"{joint.Groups.Count} groups";
        string? rejection = JointRejection(joint);
        WarnOfBlindPass(rejection, datasets);
        Conclude(place, rejection);
    }

    private void WarnOfBlindPass(string? rejection, IReadOnlyList<CountData> datasets)
    {
        if (rejection is null && Chosen == GoodnessTest.Cash)
        {
            foreach (CountData data in datasets)
            {
                Warn(SecondOpinion.OnPass(data, CombinedOptions.Like(Options)));
            }
        }
    }

    private string? RejectionByCombined(CountData data)
    {
        CombinedResult result = CombinedTest.Run(data, CombinedOptions.Like(Options, Tolerance));
        Warn(result.Warning);
        string chance = Chance(result.PValue, result.Sigma, isBound: false);
        return result.Verdict == Verdict.Rejected ? $"{result.Finding}: {chance}" : null;
    }

    private string? RejectionByChi2(CountData data)
    {
        Chi2Result chi2 = Chi2Test.Run(
            data,
            Chi2Method.Gaussian,
            FreeParameters,
            SystematicFraction,
            SignificanceLevel
        );
        Warn(chi2.Warning);
        if (chi2.Verdict != Verdict.Rejected)
        {
            return null;
        }

        string chance = Chance(chi2.PValue, chi2.Sigma, isBound: false);
        return Invariant($"Chi2 is {chi2.Statistic:F1} on {chi2.DegreesOfFreedom} degrees of freedom: {chance}");
    }

    private string? RejectionByCash(CountData data)
    {
        CashResult cash = Judge(data, Options);
        if (cash.Verdict != Verdict.Rejected)
        {
            return null;
        }

        double spread = Math.Sqrt(cash.Variance);
        string chance = Chance(cash.PValue, cash.Sigma, cash.IsUpperBound);
        return Invariant(
            $"{cash.FitStatistic} is {cash.CStat:F1} against an expected {cash.Expected:F1} ± {spread:F1}: {chance}"
        );
    }

    private string? JointRejection(SimultaneousFitResult joint)
    {
        int failed = joint.FailedGroups.Count;
        if (failed > 0)
        {
            GroupResult worst = joint.Groups.MinBy(group => group.Log10PValue)!;
            string others = failed > 1 ? $", the worst of {failed} that do" : "";
            string global = Chance(worst.GlobalPValue, worst.GlobalSigma, worst.GlobalIsUpperBound);
            string finding = worst.Finding is null ? "" : $" ({worst.Finding})";
            return $"group {worst.Name} fails{others}{finding}: global {global}";
        }

        if (joint.Verdict != Verdict.Rejected)
        {
            return null;
        }

        return "it fails as a whole: " + Chance(joint.PValue, joint.Sigma, isBound: false);
    }

    private string Chance(double p, double sigma, bool isBound) =>
        isBound
            ? Invariant($"p < {p:g3} (over {sigma:F1} sigma), under {SignificanceLevel:g3}")
            : Invariant($"p = {p:g3} ({sigma:F1} sigma), under {SignificanceLevel:g3}");
}
