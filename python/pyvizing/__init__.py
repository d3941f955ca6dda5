"""Edge coloring with the fewest colors: no two edges at a vertex share one.

>>> import pyvizing as vz
>>> result = vz.color([("a", "b"), ("c", "d"), ("b", "c")])
>>> result.color_count, result.optimal
(2, True)
>>> sorted(result.classes())
[[('a', 'b'), ('c', 'd')], [('b', 'c')]]
"""

from importlib import import_module
from typing import TYPE_CHECKING

from . import _native

if TYPE_CHECKING:
    from ._color import color
    from ._errors import (
        ConstraintWarning,
        GraphWarning,
        InputError,
        LimitWarning,
        ReadWarning,
        TooManyColorsError,
    )
    from ._files import Graph, read
    from ._result import Proof, Result, Step
    from ._verify import Clash, Verification, verify

__all__ = [
    "Clash",
    "ConstraintWarning",
    "Graph",
    "GraphWarning",
    "InputError",
    "LimitWarning",
    "Proof",
    "ReadWarning",
    "Result",
    "Step",
    "TooManyColorsError",
    "Verification",
    "color",
    "read",
    "verify",
]
__version__: str = _native.version()

if not TYPE_CHECKING:
    _MODULES = ("_errors", "_files", "_result", "_color", "_verify")

    # The `vizing` command imports this package too, and must not wait for NumPy.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        modules = (import_module(f".{module}", __name__) for module in _MODULES)
        value = next(getattr(module, name) for module in modules if hasattr(module, name))
        globals()[name] = value
        return value

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
