using PoissonStats.Common;
using PoissonStats.Fitting.Optimization;
using PoissonStats.Fitting.Parameters;

namespace PoissonStats.Fitting.Search;

/// <summary>
/// Starts a fit from separate fits of its groups, which also say where the global parameters should start.
/// </summary>
internal static class JointStart
{
    public static JointPoint Minimize(ParameterPlan plan, JointObjective joint)
    {
        // A link to another group, or with a new name of unknown value, is left out at first. New names are then
        // fitted to the values found without it.
        ParameterBox box = joint.Groups[0].Box;
        int[] outside = Array.FindAll(joint.Globals, j =>
            plan.IsTied(j) || (plan.IsNewName(j) && box.Given[j] is null)
        );
        ParameterLink[][] loose = Array.ConvertAll(joint.Groups, group =>
            group.Links.Where(link => link.Function.Inputs.Overlaps(outside)).ToArray()
        );
        double[][] separate =
        [
            .. joint.Groups.Select(
                (group, g) => GroupStart.Find(Unlinked(group, loose[g], outside), [], joint.Cancellation)
            ),
        ];
        double[] globals = Medians(separate, joint.Globals);
        foreach (int k in outside.Where(j => plan.IsTied(j) && box.Given[j] is null))
        {
            (int group, int slot) = plan.OwnerOf(k);
            globals[k] = box.Clamp(k, separate[group][slot]);
        }

        int[] unknown = Array.FindAll(outside, j => !plan.IsTied(j));
        if (unknown.Length > 0)
        {
            foreach (int k in unknown)
            {
                globals[k] = box.Clamp(k, 1);
            }

            int[] tied = Array.FindAll(outside, plan.IsTied);
            double[][] found = Array.ConvertAll(separate, values => ParameterValues.With(values, tied, globals));
            var mismatch = new LinkMismatch(loose, unknown, found);
            var minimizer = new Minimizer(mismatch, box, unknown, joint.Cancellation);
            globals = minimizer.Run(mismatch.Evaluate(globals, null)).Values;
        }

        FitPoint[] starts = PossibleStarts(joint, separate, globals);
        JointPoint best = joint.Minimize(globals, starts);
        int[] shared = [.. joint.Globals.Except(outside)];
        bool hasRivals = joint.IsRugged && separate.Length > 1 && shared.Length > 0;
        return hasRivals ? OtherGlobals.Lowest(plan, joint, best, separate, shared) : best;
    }

    // It may change the global values.
    private static FitPoint[] PossibleStarts(JointObjective joint, double[][] separate, double[] globals)
    {
        FitPoint[] StartAll() => [.. joint.Groups.Select((group, g) => Start(group, separate[g], globals, joint))];

        FitPoint[] starts = StartAll();
        if (!Array.TrueForAll(starts, start => start.IsPossible))
        {
            // An absorption line that suits one group may take more from another than it has.
            ParameterBox box = joint.Groups[0].Box;
            double[] harmless = box.WithoutNegativeParts(globals);
            foreach (int k in joint.Globals.Where(j => box.Given[j] is null))
            {
                globals[k] = box.Clamp(k, harmless[k]);
            }

            starts = StartAll();
        }

        int failed = Array.FindIndex(starts, start => !start.IsPossible);
        if (failed >= 0)
        {
            FitTarget target = joint.Groups[failed].Targets[0];
            string caveats = string.Concat(target.Parts[0].Caveats(starts[failed].Values).Select(text => $" {text}"));
            throw new CountDataException(
                "ImpossibleStart",
                $"{target.Data.Place()}: at every start tried the model is negative, "
                    + $"is 0 under counts, overflows, or has a link outside its limits.{caveats}",
                Remedy.AddContinuumOrStart
            );
        }

        return starts;
    }

    // A parameter whose link is left out starts where the starts of its inputs would put it.
    private static FitProblem Unlinked(FitProblem group, ParameterLink[] loose, int[] outside)
    {
        int[] slots = Array.ConvertAll(loose, link => link.Slot);
        ParameterBox box = group.Box.Unlinking(slots, FitTarget.Axis(group.Targets));
        double[] known = Array.ConvertAll(box.Given, given => given ?? double.NaN);
        foreach (ParameterLink link in loose)
        {
            known[link.Slot] = box.Clamp(link.Slot, link.Function.Value(known));
        }

        return group with
        {
            Box = box.With(Array.FindAll(slots, slot => double.IsFinite(known[slot])), known),
            Links = [.. group.Links.Except(loose)],
            Columns = [.. group.Columns.Except(outside), .. slots],
        };
    }

    // The first group's values, with the median over all groups in the given slots.
    private static double[] Medians(double[][] separate, int[] slots)
    {
        double[] medians = [.. separate[0]];
        foreach (int k in slots)
        {
            medians[k] = separate.Select(values => values[k]).Order().ElementAt(separate.Length / 2);
        }

        return medians;
    }

    private static FitPoint Start(FitProblem group, double[] separate, double[] globals, JointObjective joint)
    {
        double[] values = ParameterValues.With(separate, joint.Globals, globals);
        FitPoint unsearched = group.Evaluate(values);
        if (unsearched.Values.AsSpan().SequenceEqual(separate))
        {
            return unsearched;
        }

        // The group's own values suit its own global ones, so search again under the shared ones.
        return unsearched.Lower(GroupStart.Holding(group, joint.Globals, unsearched.Values, joint.Cancellation));
    }
}
