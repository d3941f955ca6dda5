"""The keywords that say how to color, as the compiled part takes them."""

from typing import Any

from . import _checks


def method_keywords(
    *,
    algorithm: Any = None,
    epsilon: Any = None,
    seed: Any = 0,
    effort: Any = None,
    time_limit: Any = None,
    balance: Any = False,
    group: Any = False,
    max_colors: Any = None,
    kappa: Any = None,
    ell: Any = None,
    paper_constants: Any = False,
    warm_start: Any = False,
    memory: Any = None,
) -> dict[str, object]:
    return {
        "algorithm": _checks.text("algorithm", algorithm),
        "seed": _checks.whole("seed", seed, bits=64) or 0,
        "max_colors": _checks.whole("max_colors", max_colors),
        "balance": bool(balance),
        "group": bool(group),
        "effort": _checks.whole("effort", effort),
        "time_limit": None if time_limit is None else float(time_limit),
        "epsilon": None if epsilon is None else float(epsilon),
        "kappa": _checks.whole("kappa", kappa, bits=64),
        "ell": _checks.whole("ell", ell, bits=64),
        "paper_constants": bool(paper_constants),
        "warm_start": bool(warm_start),
        "memory": _checks.size(memory),
    }
