using PoissonStats.Data;
using static PoissonStats.Common.Text;

namespace PoissonStats.Binding;

/// <summary>A cmdlet that passes or fails each dataset, and a joint fit as one.</summary>
public abstract class GateCmdlet : VerdictCmdlet
{
    /// <summary>Called once for each verdict, with the reason if the fit is rejected.</summary>
    private protected abstract void Conclude(string place, string? rejection);

    private protected sealed override void Process(CountData data)
    {
        if (data.NeedsChi2())
        {
            Chi2Result chi2 = Chi2Test.Run(
                data,
                Chi2Method.Gaussian,
                FreeParameters,
                SystematicFraction,
                SignificanceLevel
            );
            Warn(chi2.Warning);
            Conclude(
                data.Place(),
                chi2.Verdict != Verdict.Rejected
                    ? null
                    : Invariant(
                        $"Chi2 is {chi2.Statistic:F1} on {chi2.DegreesOfFreedom} degrees of freedom: {Chance(chi2.PValue, chi2.Sigma, false)}"
                    )
            );
            return;
        }

        CashResult cash = Judge(data, Options);
        Conclude(
            data.Place(),
            cash.Verdict != Verdict.Rejected
                ? null
                : Invariant(
                    $"{cash.FitStatistic} is {cash.CStat:F1} against an expected {cash.Expected:F1} ± {Math.Sqrt(cash.Variance):F1}: {Chance(cash.PValue, cash.Sigma, cash.IsUpperBound)}"
                )
        );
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
            Cancellation = Cancellation,
        };
        SimultaneousFitResult joint = RunWithProgress("Judging the groups", report =>
            SimultaneousFit.Measure(datasets, options with { Progress = report })
        );
        Warn(joint.Warning);
        GroupResult worst = joint.Groups.MinBy(group => group.Log10PValue)!;
        string others = joint.FailedGroups.Count > 1 ? $", the worst of {joint.FailedGroups.Count} that do" : "";
        Conclude(
            joint.Groups is [var only] ? only.Name : $"{joint.Groups.Count} groups",
            joint.FailedGroups.Count > 0
                    ? $"group {worst.Name} fails{others}: global {Chance(worst.GlobalPValue, worst.GlobalSigma, worst.GlobalIsUpperBound)}"
                : joint.Verdict == Verdict.Rejected ? $"it fails as a whole: {Chance(joint.PValue, joint.Sigma, false)}"
                : null
        );
    }

    private string Chance(double p, double sigma, bool isBound) =>
        Invariant(
            $"p {(isBound ? '<' : '=')} {p:g3} ({(isBound ? "over " : "")}{sigma:F1} sigma), under {SignificanceLevel:g3}"
        );
}
