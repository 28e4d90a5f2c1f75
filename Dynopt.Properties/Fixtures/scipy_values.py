"""Prints scipy_values.json: samples, and what SciPy makes of them. CI checks that the file is current."""

import json
import random
import warnings

from scipy import stats

warnings.simplefilter("ignore")
rng = random.Random(1)


def sample(count, mean, spread, digits):
    return [round(rng.gauss(mean, spread), digits) for _ in range(count)]


def wilcoxon(differences):
    sizes = [abs(d) for d in differences]
    if len(sizes) > 50 or len(set(sizes)) == len(sizes):
        return stats.wilcoxon(differences, method="approx" if len(sizes) > 50 else "exact").pvalue
    signed = [r if d > 0 else -r for r, d in zip(stats.rankdata(sizes), differences, strict=True)]
    return stats.permutation_test([signed], sum, permutation_type="samples", n_resamples=float("inf")).pvalue


def case(name, a, b, c):
    found = {
        "standard_error": stats.sem(a),
        "welch": stats.ttest_ind(a, b, equal_var=False).pvalue,
        "wilcoxon": wilcoxon([x - y for x, y in zip(a, b, strict=True) if x != y]),
        "friedman": stats.friedmanchisquare(a, b, c).pvalue if len(a) > 1 else float("nan"),
        "dominance": stats.mannwhitneyu(b, a).statistic / len(a) ** 2,
    }
    return {"name": name, "a": a, "b": b, "c": c} | {
        k: float(f"{v:.11g}") if v == v else None for k, v in found.items()
    }


cases = [
    case("small", sample(6, 1, 1, 6), sample(6, 2, 1, 6), sample(6, 2, 1, 6)),
    case("31 runs", sample(31, 1, 0.2, 6), sample(31, 1.3, 0.9, 6), sample(31, 1, 1, 6)),
    case("80 runs", sample(80, 1, 1, 6), sample(80, 3, 1, 6), sample(80, 1, 1, 6)),
    case("ties and zeros", sample(16, 3, 1, 0), sample(16, 3.5, 1, 0), sample(16, 3, 1, 0)),
    case("many ties", sample(90, 3, 1, 0), sample(90, 3.5, 1, 0), sample(90, 3, 1, 0)),
    case("one without variance", [2.0] * 8, sample(8, 3, 1, 6), sample(8, 2, 1, 6)),
    case("no variance", [1.0] * 12, [2.0] * 12, [3.0] * 12),
    case("one run", [1.0], [2.0], [3.0]),
]
print("[\n" + ",\n".join(json.dumps(each) for each in cases) + "\n]")
