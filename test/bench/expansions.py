"""Peers for expansions.bench.ts: the film in SymPy's sparse polynomials, and Moore's hierarchy in plain fractions."""
import json
import sys
import time
from collections import defaultdict
from fractions import Fraction

from sympy import QQ, ring


def film(order=3):
    """The number of terms in the flux of the highest order. Time derivatives are left in it."""
    jets = [(a, b) for a in range(order + 2) for b in range(3 * order + 3)]
    polynomials, alpha, y, R, P, C, *symbols = ring(["alpha", "y", "R", "P", "C"] + [f"h_{a}_{b}" for a, b in jets], QQ)
    h = dict(zip(jets, symbols))

    def cut(f, last):
        return polynomials({m: c for m, c in f.items() if m[0] <= last})

    def along(f, dt, dx):
        degrees = f.degrees()[5:]
        return sum((f.diff(h[a, b]) * h[a + dt, b + dx] for (a, b), k in zip(jets, degrees) if k > 0), polynomials.zero)

    def d(f, variables):
        for v in variables:
            f = f.diff(y) if v == "y" else along(f, int(v == "t"), int(v == "x"))
        return f

    def integral(f):
        return polynomials({(m[0], m[1] + 1, *m[2:]): c / (m[1] + 1) for m, c in f.items()})

    surface, slope = h[0, 0], h[0, 1]
    psi = (3 * y**2 * surface - y**3) / 2
    for n in range(1, order + 1):
        def term(power, *factors):
            """alpha^power times derivatives of psi, as far as order n needs it."""
            product = polynomials.one
            for variables in factors:
                product = cut(product * d(cut(psi, n - power), variables), n - power)
            return alpha**power * product

        def at_surface(f):
            return (cut(f, n) - cut(f, n - 1)).compose(y, surface)

        source = R * (term(1, "tyy") + term(1, "y", "xyy") - term(1, "x", "yyy")) - 2 * term(2, "xxyy")
        source += R * (term(3, "txx") - term(3, "x", "xxy") + term(3, "y", "xxx")) - term(4, "xxxx")
        psi += integral(integral(integral(integral(cut(source, n) - cut(source, n - 1)))))
        curvature = along(h[0, 2] * (1 - 3 * alpha**2 * slope**2 / 2), 0, 1)
        normal = term(0, "yyy") + 3 * term(2, "xxy") + slope * term(2, "xyy") + alpha * (R * P * curvature - 3 * C * slope)
        normal -= R * (term(1, "ty") + term(1, "y", "xy") - term(1, "x", "yy"))
        normal += R * slope * (term(3, "tx") + term(3, "y", "xx") - term(3, "x", "xy"))
        psi -= at_surface(normal) * y**3 / 6
        shear = term(0, "yy") - term(2, "xx") - slope**2 * term(2, "yy") - 4 * slope * term(2, "xy")
        psi -= at_surface(shear) * y**2 / 2
    return len((psi - cut(psi, order - 1)).compose(y, surface))


def moore(n=4, order=11):
    """The last energy of an s state in hartrees. A function is {(i, k): c} for the sum of c t^i log(t)^k exp(-t/2)."""
    x = Fraction(1, 137**2 * 4 * n * n)

    def combine(*terms):
        total = defaultdict(Fraction)
        for factor, shift, function in terms:
            for (i, k), c in function.items():
                total[i + shift, k] += factor * c
        return {key: c for key, c in total.items() if c}

    def slope(g):
        powers = {(i - 1, k): i * c for (i, k), c in g.items()}
        logs = {(i - 1, k - 1): k * c for (i, k), c in g.items() if k}
        return combine((1, 0, powers), (1, 0, logs), (Fraction(-1, 2), 0, g))

    def regular(a, b, top):
        """The series solution of g'' + (n/t - 1/4) g = a' + a/t + b/2, and what it leaves at the power above."""
        source, g = combine((1, 0, slope(a)), (1, -1, a), (Fraction(1, 2), 0, b)), defaultdict(Fraction)
        for i in range(1, top + 2):
            for k in range(order + 1, -1, -1):
                right = source.get((i - 2, k), 0) - (n - i + 1) * g[i - 1, k] + (k + 1) * g[i - 1, k + 1]
                right -= (k + 2) * (k + 1) * g[i, k + 2]
                if i == 1:
                    g[i, k + 1] = right / (k + 1)
                else:
                    g[i, k] = (right - (k + 1) * (2 * i - 1) * g[i, k + 1]) / (i * (i - 1))
        return g, g[top + 1, 0]

    def lower(g, a):
        return combine((2, 0, slope(g)), (-2, -1, g), (-2, 0, a))

    ground = {(1, 0): Fraction(1)}
    for i in range(1, n):
        ground[i + 1, 0] = ground[i, 0] * (i - n) / (i * (i + 1))
    G, f, w = [ground], [lower(ground, {})], [None]
    for j in range(1, order + 1):
        a = combine((2 * n, -1, f[j - 1]), *((x * w[i], 0, f[j - i]) for i in range(1, j)))
        b = combine(*((-w[i], 0, G[j - i]) for i in range(1, j)))
        forced, left = regular(a, b, n + j)
        unit, left_by_unit = regular(combine((x, 0, f[0])), combine((-1, 0, G[0])), n + j)
        w.append(-left / left_by_unit)
        G.append(combine((1, 0, forced), (w[j], 0, unit)))
        f.append(lower(G[j], combine((1, 0, a), (x * w[j], 0, f[0]))))
    return float(w[order] / ((1 + x) * n * n * (4 * n * n) ** order))


start = time.perf_counter()
value = {"film": film, "moore": moore}[sys.argv[1]]()
print(json.dumps({"time": time.perf_counter() - start, "value": value}))
