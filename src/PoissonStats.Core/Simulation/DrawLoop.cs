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
        int most = Simulations ?? MostDraws;
        int done = 0;
        int nextLook = Batch;
        List<T> results = [];
        var idle = new ConcurrentBag<Func<RandomStream, T?>>();

        T? Draw(int number)
        {
            Func<RandomStream, T?> drawer = idle.TryTake(out var free) ? free : newDrawer();
            T? result = drawer(new RandomStream(Seed, number));
            idle.Add(drawer);
            return result;
        }

        while (done < most)
        {
            int size = Math.Min(Batch, most - done);
            results.AddRange(RunBatch(done, size, Draw));
            done += size;
            Progress?.Invoke((double)done / most);
            if (Simulations is null && done >= nextLook)
            {
                bool mostFail = 2 * results.Count < done;
                if (mostFail || hits(results) >= EnoughHits)
                {
                    break;
                }

                // Each look goes over all draws, so long runs look less often.
                nextLook = done + (done < UsualMostDraws ? Batch : done / 4);
            }
        }

        return (results, done);
    }

    private IEnumerable<T> RunBatch<T>(int first, int size, Func<int, T?> draw)
        where T : class
    {
        var batch = new T?[size];
        void Fill(int i)
        {
            if (!Cancellation.IsCancellationRequested)
            {
                batch[i] = draw(first + i);
            }
        }

        Chunks.For(size, Threads, Fill);
        Cancellation.ThrowIfCancellationRequested();
        return batch.OfType<T>();
    }
}
