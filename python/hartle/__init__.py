"""Neutron stars from an equation of state.

Every command of Hartle is a function here, and ``families`` solves many equations of state in one call.
The work is done by one Node process, which starts with the first call.
"""

from ._bridge import close as close
from ._errors import ConvergenceError as ConvergenceError
from ._errors import HartleError as HartleError
from ._errors import HartleWarning as HartleWarning
from ._errors import InputError as InputError
from ._errors import NodeError as NodeError
from ._families import Families as Families
from ._families import families as families
from ._jobs import *  # noqa: F403
from ._result import Result as Result

__version__ = "0.1.0"
