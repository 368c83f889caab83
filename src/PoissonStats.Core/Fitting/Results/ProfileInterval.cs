using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;
using PoissonStats.Numerics;

namespace PoissonStats.Fitting.Results;

/// <summary>Finds where the statistic, minimised over all other parameters, has risen by the χ²(1) quantile.</summary>
internal sealed class ProfileInterval
{
    private const int MaxSteps = 60;
    private const double Tolerance = 1e-4,
        NewMinimum = 0.01;
    private readonly JointObjective joint;
    private readonly JointPoint best;
    private readonly int group,
        slot;
    private readonly double sigmas;
    private readonly (JointPoint Point, int Group) whole;

    public ProfileInterval(JointObjective joint, JointPoint best, int group, int slot, double confidence)
    {
        // Without global parameters the other groups do not move.
        bool alone = joint.Globals.Length == 0;
        this.joint = alone ? joint with { Groups = [joint.Groups[group]] } : joint;
        this.best = alone
            ? best with
            {
                Groups = [best.Groups[group]],
                Statistic = best.Groups[group].Statistic,
            }
            : best;
        (this.group, this.slot, sigmas) = (alone ? 0 : group, slot, Tails.NormalQuantile((1 - confidence) / 2));
        whole = (best, alone ? group : -1);
    }

    /// <summary>A point below the supposed minimum, if the search met one.</summary>
    public JointPoint? Better { get; private set; }

    /// <summary>
    /// The end on one side: the parameter's limit if that comes first, and null if none could be found.
    /// </summary>
    public double? End(int direction, double? error)
    {
        ParameterBox box = joint.Groups[group].Box;
        double center = best.Groups[group].Values[slot],
            limit = direction < 0 ? box.Low[slot] : box.High[slot],
            information = best.Groups[group].Information[slot, slot];
        double step =
            sigmas * (error ?? (information > 0 ? 1 / Math.Sqrt(information) : Math.Max(Math.Abs(center), 1e-6)));
        (double Value, double Rise, JointPoint Point) inside = (center, 0, best);
        (double Value, double Rise)? outside = null;
        double value = box.Move(
            slot,
            center,
            direction * Math.Min(step, box.Definitions[slot].IsGeometric && center > 0 ? center : step)
        );
        for (int i = 0; i < MaxSteps && inside.Value != limit; i++)
        {
            JointPoint point = Minimize(value, inside.Point);
            if (point.Statistic < best.Statistic - NewMinimum)
            {
                Better =
                    whole.Group < 0
                        ? point
                        : whole.Point with
                        {
                            Groups =
                            [
                                .. whole.Point.Groups.Select((old, g) => g == whole.Group ? point.Groups[0] : old),
                            ],
                        };
                return null;
            }

            // The root of the rise is close to linear in the parameter.
            double rise = Math.Sqrt(Math.Max(point.Statistic - best.Statistic, 0));
            if (Math.Abs(rise - sigmas) < Tolerance)
            {
                return point.Converged ? value : null;
            }

            if (rise < sigmas)
            {
                inside = (value, rise, point);
            }
            else
            {
                outside = (value, rise);
            }

            if (outside is not { } far)
            {
                // Norms can span many decades, so they go on by ratios; but one that is heading for 0 is tried there.
                bool ratios = box.Definitions[slot].IsGeometric && value > 1e-3 * center && center > 0;
                double distance = box.StepTo(slot, center, value, ratios) * Math.Min(1.05 * sigmas / rise, 3);
                value = box.Move(slot, center, distance, ratios);
            }
            else if (Math.Abs(far.Value - inside.Value) <= 1e-9 * Math.Abs(far.Value - center))
            {
                // A jump: either the model becomes impossible here, or the fit beyond went astray.
                return double.IsInfinity(far.Rise) ? inside.Value : null;
            }
            else
            {
                double share =
                    double.IsInfinity(far.Rise) || i % 3 == 2 ? 0.5 : (sigmas - inside.Rise) / (far.Rise - inside.Rise);
                value = box.Move(
                    slot,
                    inside.Value,
                    share * box.StepTo(slot, inside.Value, far.Value, far.Value > 0),
                    far.Value > 0
                );
            }
        }

        return inside.Value == limit ? limit : null;
    }

    private JointPoint Minimize(double value, JointPoint near)
    {
        double[] values = [.. near.Values];
        values[slot] = value;
        JointObjective held = joint.Globals.Contains(slot)
            ? joint with
            {
                Varied = [.. joint.Globals.Where(k => k != slot)],
            }
            : joint with
            {
                Pin = (group, slot, value),
            };
        return held.Minimize(values, near.Groups);
    }
}
