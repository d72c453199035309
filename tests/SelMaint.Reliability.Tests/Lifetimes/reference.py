"""Writes reference.csv from the lifetimes' definitions, in high precision: python3 reference.py > reference.csv"""
import mpmath as mp


def cumulative(name, p, t):
    if t == 0:
        return mp.mpf(0)
    if name == "weibull":
        return (t / p[1]) ** p[0]
    if name == "exponential":
        return t / p[0]
    if name == "lognormal":
        z = (mp.log(t) - p[0]) / p[1]
        return -mp.log(mp.ncdf(-z)) if z > 0 else -mp.log1p(-mp.ncdf(z))
    if name == "gamma":
        k, x = p[0], t / p[1]
        if x > k + 10 * mp.sqrt(k):
            return -mp.log(mp.gammainc(k, x, mp.inf, regularized=True))
        return -mp.log1p(-mp.exp(k * mp.log(x) - x - mp.loggamma(k + 1)) * mp.hyp1f1(1, k + 1, x, maxterms=10**6))
    if name == "jiang":
        return p[0] * mp.log1p(t / p[2]) - mp.log1p(-t / p[1]) if t < p[1] else mp.inf
    w = (t / p[0]) ** p[1]
    if w > 1000:
        return mp.inf
    y = p[3] * p[0] * mp.expm1(w)
    if y > 300:
        return y - mp.log(p[2])
    log_base = mp.log(-mp.expm1(-y)) if y < 1 else mp.log1p(-mp.exp(-y))
    return -mp.log(-mp.expm1(p[2] * log_base)) if p[2] * log_base > -1 else -mp.log1p(-mp.exp(p[2] * log_base))


# Each lifetime, its ages, and whether to integrate its mean residual life.
CASES = [
    ("weibull", [2.8, 100], [0, 1e-6, 60, 1e4], True),
    ("weibull", [0.3, 5e9], [0, 1, 1e13], True),
    ("weibull", [60, 1], [0.2, 1.1], True),
    ("exponential", [40], [0, 1e9], True),
    ("lognormal", [3, 0.5], [0, 0.01, 3, 12, 25, 60, 200, 300, 1e9], True),
    ("lognormal", [-2, 2], [1e-9, 5], True),
    ("gamma", [5.35711, 15.0993], [0, 1e-4, 70, 120, 1e5], True),
    ("gamma", [0.2, 3], [0, 1e-9, 3, 4], True),
    ("gamma", [400, 0.5], [100, 199, 203, 900], False),
    ("gamma", [2e6, 1], [1.99e6, 1.999e6, 2e6, 2.003e6], False),
    ("jiang", [0.033588, 88.201, 0.13517], [0, 1e-7, 40, 88.2], True),
    ("sarhanApaloo", [49.05, 3.148, 0.145, 7.181e-5], [0, 1e-8, 30, 85, 100, 130], True),
    ("sarhanApaloo", [79.395, 39.06, 0.01404, 1.11e-12], [0, 1e-9, 50, 86, 86.5], True),
    ("sarhanApaloo", [10, 0.5, 30, 0.2], [0.01, 10, 200], True),
]

print("quantity,distribution,parameters,age,argument,value")
for name, parameters, ages, residual in CASES:
    p = [mp.mpf(x) for x in parameters]
    H = lambda t: cumulative(name, p, t)
    for age in ages:
        def row(quantity, argument, value):
            print(quantity, name, " ".join(map(repr, parameters)), repr(age), repr(argument), mp.nstr(value, 17), sep=",")

        mp.mp.dps = 60
        a = mp.mpf(age)
        for share in [1e-12, 1e-6, 1e-3, 0.2]:
            usage = share * (age or ages[-1])
            if 1e-300 < (over := H(a + usage) - H(a)) < 1e300:
                row("hazardOver", usage, over)
        if age > 0:
            step = a * mp.mpf("1e-20")
            row("logHazardRate", 0, mp.log((H(a + step) - H(a - step)) / (2 * step)))
        mp.mp.dps = 28
        for factor in [1, 0.3] if residual else []:
            start = H(a)

            def reach(level):
                low, high = mp.mpf(-80), mp.mpf(80)
                for _ in range(60):
                    middle = (low + high) / 2
                    low, high = (middle, high) if factor * (H(a + mp.exp(middle)) - start) < level else (low, middle)
                return mp.exp(low)

            unit = reach(1)
            cuts = [0] + [reach(level) / unit for level in [1e-6, 1e-3, 0.1, 0.5, 1, 1.5, 2, 3, 5, 10, 20, 40, 80]]
            survival = lambda x: mp.exp(-factor * (H(a + unit * x) - start))
            row("meanResidualLife", factor, unit * mp.quad(survival, cuts, maxdegree=5))
