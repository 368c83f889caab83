using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;
using PoissonStats.Models;

namespace PoissonStats.Fitting.Search;

/// <summary>Searches a restored fit for its deepest minimum, as it was first searched.</summary>
internal static class FreshStart
{
    /// <summary>All groups of a fit, with new boxes that hold the starts of its options.</summary>
    public static FitProblem[] Groups(ParameterPlan plan, FitProblem[] groups)
    {
        AxisRange whole = FitTarget.Axis(groups.SelectMany(group => group.Targets));
        return [.. groups.Select((group, g) => group with { Box = plan.Box(g, FitTarget.Axis(group.Targets), whole) })];
    }

    /// <summary>Returns null if the model is impossible wherever it is tried.</summary>
    public static JointPoint? Minimize(ParameterPlan plan, JointObjective joint)
    {
        try
        {
            return JointStart.Minimize(plan, joint);
        }
        catch (CountDataException fault) when (fault.ErrorId == "ImpossibleStart")
        {
            return null;
        }
    }
}
