using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;
using PoissonStats.Fitting.Search;
using PoissonStats.Numerics;

namespace PoissonStats.Fitting.Results;

/// <summary>Finds where the statistic, minimised over all other parameters, has risen by the χ²(1) quantile.</summary>
internal sealed class ProfileInterval
{
    /// <summary>How well an end is found, in the root of the statistic's rise.</summary>
    public const double Tolerance = 1e-4;

    private const int MaxSteps = 80;
    private const int SlowSteps = 8;
    private const int MostValleys = 4;
    private const double NewMinimum = 0.01;

    // A search of all groups at the ends of each one's own parameters grows with the square of their number.
    private const int MostGroupsSearchedTogether = 4;

    // Another valley is often that of a component which has run away. It must be clearly deeper to move the fit.
    private const double NewValley = 1;

    // The fit that is searched, and the parameter's place in it.
    private readonly JointObjective joint;
    private readonly JointPoint best;
    private readonly int group;
    private readonly int slot;
    private readonly double sigmas;

    // The whole fit, of which only one group may be searched.
    private readonly JointPoint whole;
    private readonly int groupInWhole;

    public ProfileInterval(JointObjective joint, JointPoint best, int group, int slot, double confidence)
    {
        this.joint = joint;
        this.best = best;
        this.group = group;
        this.slot = slot;
        sigmas = Tails.NormalQuantile((1 - confidence) / 2);
        whole = best;
        groupInWhole = group;
        if (IsAlone)
        {
            FitPoint own = best.Groups[group];
            this.joint = joint with { Groups = [joint.Groups[group]] };
            this.best = best with { Groups = [own], Statistic = own.Statistic };
            this.group = 0;
        }
    }

    /// <summary>A point below the supposed minimum, if the search met one.</summary>
    public JointPoint? Better { get; private set; }

    /// <summary>Whether a fresh search of an end found a lower valley.</summary>
    public bool MetOtherValley { get; private set; }

    /// <summary>Whether a point below the minimum counts as inside the interval, and does not end the search.</summary>
    public bool PassesDeeperMinima { get; init; }

    /// <summary>What stands in for the other groups where it can. Without it they are refitted at every step.</summary>
    public OtherGroups? Others { get; init; }

    /// <summary>With it each end is searched afresh for a lower valley, where the model may have several.</summary>
    public ParameterPlan? SearchPlan { get; init; }

    // Without global parameters the other groups do not move.
    private bool IsAlone => joint.Globals.Length == 0;

    private ParameterBox Box => joint.Groups[group].Box;

    private double Center => best.Groups[group].Values[slot];

    private bool IsPositiveNorm => Box.Definitions[slot].IsGeometric && Center > 0;

    /// <summary>
    /// The end on one side: the parameter's limit if that comes first, and null if none could be found.
    /// </summary>
    public double? End(int direction, double? error)
    {
        double limit = direction < 0 ? Box.Low[slot] : Box.High[slot];
        var inside = new Probe(Center, Rise: 0, best);
        Probe? outside = null;
        double value = FirstValue(direction, error);
        int searches = SearchPlan is not null && joint.IsRugged ? MostValleys : 0;
        for (int i = 0; i < MaxSteps && inside.Value != limit; i++)
        {
            JointPoint point = Minimize(value, inside.Point);
            if (searches > 0 && Math.Abs(Rise(point) - sigmas) < Tolerance && InOtherValley(value, point) is { } lower)
            {
                searches--;
                MetOtherValley = true;
                point = lower;
                outside = null;
            }

            if (point.Statistic < best.Statistic - (MetOtherValley ? NewValley : NewMinimum) && !PassesDeeperMinima)
            {
                Better = InWholeFit(point);
                return null;
            }

            double rise = Rise(point);
            if (Math.Abs(rise - sigmas) < Tolerance)
            {
                return point.Converged ? value : null;
            }

            if (rise < sigmas)
            {
                inside = new Probe(value, rise, point);
                outside = value == outside?.Value ? null : outside;
            }
            else
            {
                outside = new Probe(value, rise, point);
            }

            if (outside is null)
            {
                value = Extrapolate(inside);
            }
            else if (Math.Abs(outside.Value - inside.Value) <= 1e-9 * Math.Abs(outside.Value - Center))
            {
                // A jump: either the model becomes impossible here, or the fit beyond went astray.
                return double.IsInfinity(outside.Rise) ? inside.Value : null;
            }
            else if (i % 4 == 3 && (double.IsInfinity(outside.Rise) || i >= SlowSteps))
            {
                // The model may have been impossible there, or in a higher valley, only because the other parameters
                // had too far to follow.
                value = outside.Value;
            }
            else
            {
                value = Interpolate(inside, outside, bisect: double.IsInfinity(outside.Rise) || i % 3 == 2);
            }
        }

        return inside.Value == limit ? limit : null;
    }

    // The root of the rise is close to linear in the parameter.
    private double Rise(JointPoint point) => Math.Sqrt(Math.Max(point.Statistic - best.Statistic, 0));

    private JointPoint? InOtherValley(double value, JointPoint point)
    {
        bool searchesGlobals = joint.Globals.Contains(slot) || joint.Groups.Length <= MostGroupsSearchedTogether;
        JointPoint lowest = LowestUnderGlobals(point);
        if (!IsAlone && searchesGlobals)
        {
            lowest = OtherValley.Lowest(SearchPlan!, joint, lowest, group, slot);
        }

        // A fit that stays beside a deeper minimum does not take that one's valley for its intervals either.
        bool isPassed = PassesDeeperMinima && lowest.Statistic < best.Statistic;
        return isPassed || lowest.Groups.SequenceEqual(point.Groups) ? null : Minimize(value, lowest);
    }

    // Searches each group that has the parameter under the point's global values. The point may hold one group alone.
    private JointPoint LowestUnderGlobals(JointPoint point)
    {
        int[] held = [.. joint.Globals.Union([slot])];
        FitPoint Lowest(FitPoint own, int place)
        {
            int g = point.Groups.Length == 1 ? group : place;
            bool hasParameter = g == group || joint.Globals.Contains(slot);
            return hasParameter ? OtherValley.Lowest(joint.Groups[g], own, held, joint.Cancellation) : own;
        }

        FitPoint[] groups = [.. point.Groups.Select(Lowest)];
        return point with { Groups = groups, Statistic = groups.Sum(own => own.Statistic) };
    }

    private double FirstValue(int direction, double? error)
    {
        double information = best.Groups[group].Information[slot, slot];
        double roughError = information > 0 ? 1 / Math.Sqrt(information) : Math.Max(Math.Abs(Center), 1e-6);
        double step = sigmas * (error ?? roughError);
        if (IsPositiveNorm)
        {
            step = Math.Min(step, Center);
        }

        return Box.Move(slot, Center, direction * step);
    }

    private double Extrapolate(Probe inside)
    {
        // Norms can span many decades, so they go on by ratios; but one that is heading for 0 is tried there.
        bool ratios = IsPositiveNorm && inside.Value > 1e-3 * Center;
        double growth = Math.Min(1.05 * sigmas / inside.Rise, 3);
        double distance = Box.StepTo(slot, Center, inside.Value, ratios) * growth;
        return Box.Move(slot, Center, distance, ratios);
    }

    private double Interpolate(Probe inside, Probe outside, bool bisect)
    {
        bool ratios = outside.Value > 0;
        double share = bisect ? 0.5 : (sigmas - inside.Rise) / (outside.Rise - inside.Rise);
        double distance = share * Box.StepTo(slot, inside.Value, outside.Value, ratios);
        return Box.Move(slot, inside.Value, distance, ratios);
    }

    private JointPoint Minimize(double value, JointPoint near)
    {
        bool isLocal = !IsAlone && !joint.Globals.Contains(slot);
        JointPoint own = near.Groups.Length == 1 ? near : near with { Groups = [near.Groups[group]] };
        if (isLocal && Others?.Minimize(group, slot, value, own) is { } found)
        {
            return found;
        }

        double[] values = [.. near.Values];
        values[slot] = value;
        return HeldAt(value).Minimize(values, IsAlone ? near.Groups : InWholeFit(near).Groups);
    }

    private JointObjective HeldAt(double value)
    {
        if (joint.Globals.Contains(slot))
        {
            return joint with { Varied = [.. joint.Globals.Where(k => k != slot)] };
        }

        return joint with
        {
            Pin = (group, slot, value),
        };
    }

    // Groups that the point lacks are as in the best fit, from where a minimisation leads them to its global values.
    private JointPoint InWholeFit(JointPoint point)
    {
        if (point.Groups.Length == whole.Groups.Length)
        {
            return point;
        }

        FitPoint[] groups = [.. whole.Groups];
        groups[groupInWhole] = point.Groups[0];
        return point with { Groups = groups };
    }

    /// <summary>A value tried, with the root of the statistic's rise there.</summary>
    private sealed record Probe(double Value, double Rise, JointPoint Point);
}
