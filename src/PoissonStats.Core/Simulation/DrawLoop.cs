using System.Collections.Concurrent;
using PoissonStats.Numerics;

namespace PoissonStats.Simulation;

/// <summary>
/// Runs the draws of a simulated p-value on all cores. Each draw has its own random stream, so the result does not
/// depend on the threads. Without a fixed number it works in batches of 200 and stops at 50 hits or 10,000 draws.
/// </summary>
internal sealed record DrawLoop(long Seed, int? Simulations)
{
    public const int EnoughHits = 50;
    public const int UsualMostDraws = 10_000;

    private const int Batch = 200;

    /// <summary>Where to stop when the hits do not come.</summary>
    public int MostDraws { get; init; } = UsualMostDraws;

    public int Threads { get; init; }

    public Action<double>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>
    /// The most draws for a test at this level: a finer one than the usual draws can resolve gets more.
    /// </summary>
    public static int DrawsToResolve(double level) => (int)Math.Clamp(10 / level, UsualMostDraws, 1e6);

    /// <param name="newDrawer">
    /// Makes one thread's function from a stream to a result, or to null for a failed draw.
    /// </param>
    /// <param name="hits">Counts the results so far that are at least as extreme as the data.</param>
    public (List<T> Results, int Attempts) Run<T>(Func<Func<RandomStream, T?>> newDrawer, Func<List<T>, int> hits)
        where T : class
    {
        int most = Simulations ?? MostDraws,
            done = 0;
        List<T> results = [];
        var idle = new ConcurrentBag<Func<RandomStream, T?>>();
        for (int nextLook = Batch; done < most; )
        {
            var batch = new T?[Math.Min(Batch, most - done)];
            Chunks.For(batch.Length, Threads, i =>
            {
                if (!Cancellation.IsCancellationRequested)
                {
                    Func<RandomStream, T?> drawer = idle.TryTake(out var free) ? free : newDrawer();
                    batch[i] = drawer(new RandomStream(Seed, done + i));
                    idle.Add(drawer);
                }
            });
            Cancellation.ThrowIfCancellationRequested();
            results.AddRange(batch.OfType<T>());
            done += batch.Length;
            Progress?.Invoke((double)done / most);
            if (Simulations is null && done >= nextLook)
            {
                if (2 * results.Count < done || hits(results) >= EnoughHits)
                {
                    break;
                }

                // Each look goes over all draws, so long runs look less often.
                nextLook = done + (done < UsualMostDraws ? Batch : done / 4);
            }
        }

        return (results, done);
    }
}
