using System.Numerics;

namespace PoissonStats.Numerics;

/// <summary>The xoshiro256++ generator (Blackman and Vigna 2021). One instance serves one thread.</summary>
/// <remarks>
/// Each draw of a simulation takes its own stream, so results do not depend on the number of threads.
/// A seeded System.Random has only 31 bits of seed, and may change between versions of .NET.
/// </remarks>
internal sealed class RandomStream
{
    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    private ulong s0;
    private ulong s1;
    private ulong s2;
    private ulong s3;

    public RandomStream(long seed, long stream = 0)
    {
        ulong key = Mix(Mix((ulong)seed + GoldenRatio) + (ulong)stream);
        s0 = Mix(key + GoldenRatio);
        s1 = Mix(key + unchecked(2 * GoldenRatio));
        s2 = Mix(key + unchecked(3 * GoldenRatio));
        s3 = Mix(key + unchecked(4 * GoldenRatio));
    }

    /// <summary>The output function of SplitMix64: a bijection in which every bit depends on every other.</summary>
    public static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    /// <summary>A uniform number that is never 0 or 1.</summary>
    public double NextDouble() => ((long)(NextBits() >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>A standard normal number, by Marsaglia's polar method.</summary>
    public double NextNormal()
    {
        while (true)
        {
            double x = 2 * NextDouble() - 1;
            double y = 2 * NextDouble() - 1;
            double square = x * x + y * y;
            if (square < 1)
            {
                return x * Math.Sqrt(-2 * Math.Log(square) / square);
            }
        }
    }

    private ulong NextBits()
    {
        ulong result = BitOperations.RotateLeft(s0 + s3, 23) + s0;
        ulong shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }
}
