"""Collects garbage in an order that keeps it short.

MicroPython marks live objects with a stack of 64. If that overflows it goes over the whole heap
again, which doubles the time and breaks the permit. It begins with the globals of the caller. So
these lead first to the largest class, while the stack is empty, and then to the rest.
Nothing else may be imported here. tests/rp2040/test_heap.py notices an overflow.
"""

import gc

from . import program
from .vital.block import logic

_LAST_FIRST = (program, logic)
del program, logic


def collect() -> None:
    gc.collect()
