"""Solves an MDP on SciPy's sparse matrices. Prints the seconds, and the values of the first, middle and last state.

usage: mdp.py FILE modified|lu [SECONDS]; past those seconds it gives up, and prints them alone.
"""
import sys
import time

import numpy
import scipy.sparse
import scipy.sparse.linalg

with open(sys.argv[1], "rb") as file:
    states, actions, entries = numpy.fromfile(file, numpy.int32, 3)
    beta, tolerance = numpy.fromfile(file, numpy.float64, 2)
    reward = numpy.fromfile(file, numpy.float64, states * actions)
    starts = numpy.fromfile(file, numpy.int32, states * actions + 1)
    successors = numpy.fromfile(file, numpy.int32, entries)
    moves = scipy.sparse.csr_matrix((numpy.fromfile(file, numpy.float64, entries), successors, starts), (states * actions, states))
first = numpy.arange(states) * actions
limit = float(sys.argv[3]) if len(sys.argv) > 3 else numpy.inf


def greedy(v):
    q = reward + beta * (moves @ v)
    rows = first + q.reshape(states, actions).argmax(axis=1)
    return rows, q[rows]


def modified(rows, u):
    """Twenty steps of the greedy policy, which is QuantEcon's default."""
    chain, gain = moves[rows], reward[rows]
    for _ in range(20):
        u = gain + beta * (chain @ u)
    return u


def lu(rows, _):
    return scipy.sparse.linalg.splu((scipy.sparse.identity(states) - beta * moves[rows]).tocsc(), permc_spec="MMD_AT_PLUS_A").solve(reward[rows])


start = time.perf_counter()
v = numpy.full(states, reward.min() / (1 - beta))
while time.perf_counter() - start < limit:
    rows, u = greedy(v)
    low, high = (u - v).min() * beta / (1 - beta), (u - v).max() * beta / (1 - beta)
    if high - low <= tolerance * abs(u + (low + high) / 2).max():
        print(time.perf_counter() - start, *(u + (low + high) / 2)[[0, states // 2, -1]])
        break
    v = {"modified": modified, "lu": lu}[sys.argv[2]](rows, u)
else:
    print(limit)
