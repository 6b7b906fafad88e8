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
    probabilities = numpy.fromfile(file, numpy.float64, entries)
moves = scipy.sparse.csr_matrix((probabilities, successors, starts), (states * actions, states))
first_rows = numpy.arange(states) * actions
limit = float(sys.argv[3]) if len(sys.argv) > 3 else numpy.inf


def greedy(v):
    """The row of each state's best action, and its value."""
    q = reward + beta * (moves @ v)
    rows = first_rows + q.reshape(states, actions).argmax(axis=1)
    return rows, q[rows]


def modified(rows, u):
    """Twenty steps of the greedy policy, which is QuantEcon's default."""
    chain = moves[rows]
    gain = reward[rows]
    for _ in range(20):
        u = gain + beta * (chain @ u)
    return u


def lu(rows, _):
    """The greedy policy's exact value."""
    matrix = (scipy.sparse.identity(states) - beta * moves[rows]).tocsc()
    factors = scipy.sparse.linalg.splu(matrix, permc_spec="MMD_AT_PLUS_A")
    return factors.solve(reward[rows])


evaluate = {"modified": modified, "lu": lu}[sys.argv[2]]
start = time.perf_counter()
v = numpy.full(states, reward.min() / (1 - beta))
while time.perf_counter() - start < limit:
    rows, u = greedy(v)
    # MacQueen's bounds: the value lies between u + low and u + high.
    low = (u - v).min() * beta / (1 - beta)
    high = (u - v).max() * beta / (1 - beta)
    estimate = u + (low + high) / 2
    if high - low <= tolerance * abs(estimate).max():
        print(time.perf_counter() - start, *estimate[[0, states // 2, -1]])
        break
    v = evaluate(rows, u)
else:
    print(limit)
