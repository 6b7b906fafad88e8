"""Times scikit-fmm's first-order fast marching from the centre of [-1, 1]^d.

Prints the seconds and the largest error.
"""
import sys
import time

import numpy
import skfmm

dimension = int(sys.argv[1])
nodes = int(sys.argv[2])
dx = 2 / (nodes - 1)
axes = numpy.meshgrid(*[numpy.linspace(-1, 1, nodes)] * dimension)
distance = numpy.sqrt(sum(axis**2 for axis in axes))
front = numpy.ones_like(distance)
front[(nodes // 2,) * dimension] = 0
skfmm.distance(front, dx=dx, order=1)  # A warm-up.
start = time.perf_counter()
marched = skfmm.distance(front, dx=dx, order=1)
print(time.perf_counter() - start, abs(marched - distance).max())
