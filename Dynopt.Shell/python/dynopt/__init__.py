"""Holds a running plant at its optimum, or tracks the optimum of any function, through the `dynopt` command.

`Optimizer` works with named points. `dynopt.gest` and `dynopt.optuna` offer it to Xopt and Optuna.
"""

from ._axis import Axis, Point
from ._optimizer import Optimizer
from ._process import DynoptError
from ._protocol import Dynopt
from ._reading import Reading
from ._result import Result, Status

__all__ = ["Axis", "Dynopt", "DynoptError", "Optimizer", "Point", "Reading", "Result", "Status"]
