"""Prints the expected values of JointIntervalTests.cs, without any of the product's code: scipy on all groups."""
import numpy as np
from scipy import integrate, optimize, special, stats

EDGES = np.linspace(0.5, 10, 41)


def shape(index, cutoff):
    def density(t):
        energy = EDGES[:-1] + t * np.diff(EDGES)
        return energy**-index * np.exp(-energy / cutoff) * np.diff(EDGES)

    return integrate.quad_vec(density, 0, 1, epsrel=1e-12)[0]


COUNTS = np.array([np.round((300 + 40 * g) * shape(0.8 + 0.01 * g, 4)) for g in range(40)])


def least(held):
    """C with some groups' norms held. Each other norm gives its group's total."""

    def cost(p):
        unit = shape(*p)
        norms = [held.get(g, total / unit.sum()) for g, total in enumerate(COUNTS.sum(1))]
        return 2 * special.kl_div(COUNTS, np.outer(norms, unit)).sum()

    return optimize.minimize(cost, [1, 4], method="Nelder-Mead", options=dict(xatol=1e-8, fatol=1e-10))


if __name__ == "__main__":
    best = least({})
    level = best.fun + stats.chi2.ppf(0.9, 1)
    for group in 0, 17, 39:
        norm = COUNTS[group].sum() / shape(*best.x).sum()
        ends = [optimize.brentq(lambda x: least({group: x}).fun - level, norm, far * norm) for far in (0.8, 1.2)]
        print(f"g{group}", *(f"{end:.4f}" for end in ends))
