"""Times scikit-fmm's first-order fast marching from the centre of [-1, 1]^d. Prints the seconds and the largest error."""
import sys
import time

import numpy
import skfmm

dimension, nodes = int(sys.argv[1]), int(sys.argv[2])
distance = numpy.sqrt(sum(axis**2 for axis in numpy.meshgrid(*[numpy.linspace(-1, 1, nodes)] * dimension)))
front = numpy.ones_like(distance)
front[(nodes // 2,) * dimension] = 0
skfmm.distance(front, dx=2 / (nodes - 1), order=1)
start = time.perf_counter()
marched = skfmm.distance(front, dx=2 / (nodes - 1), order=1)
print(time.perf_counter() - start, abs(marched - distance).max())
