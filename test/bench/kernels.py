"""Explicit heat steps with NumPy slices. Arguments: axes, cells, steps. Prints seconds of wall and of processor time."""
import sys
import time

import numpy as np

axes, cells, steps = map(int, sys.argv[1:])
u = np.ones((cells + 1,) * axes)
following = u.copy()
inside = (slice(1, -1),) * axes
neighbours = [inside[:axis] + (part,) + inside[axis + 1 :] for axis in range(axes) for part in (slice(2, None), slice(-2))]

began, used = time.perf_counter(), time.process_time()
for _ in range(steps):
    around = u[neighbours[0]] + u[neighbours[1]]
    for neighbour in neighbours[2:]:
        around += u[neighbour]
    following[inside] = u[inside] + 0.125 * (around - 2 * axes * u[inside])
    u, following = following, u
print(time.perf_counter() - began, time.process_time() - used)
