"""A solver for `stochgames verify --solver "python3 examples/solver.py"`: value iteration, in plain Python."""

import json
import sys


def matrix_game(payoff):
    """The value, by the simplex method with Bland's rule on payoffs scaled into [1, 2]."""
    low, high = min(map(min, payoff)), max(map(max, payoff))
    if high == low:
        return low
    m, n = len(payoff), len(payoff[0])
    rows = [[1 + (a - low) / (high - low) for a in row] + [float(i == k) for k in range(m)] + [1.0] for i, row in enumerate(payoff)]
    cost, basis = [-1.0] * n + [0.0] * (m + 1), list(range(n, n + m))
    while (j := next((j for j in range(n + m) if cost[j] < -1e-12), None)) is not None:
        i = min((i for i in range(m) if rows[i][j] > 1e-9), key=lambda i: (max(rows[i][-1], 0) / rows[i][j], basis[i]))
        pivot = [a / rows[i][j] for a in rows[i]]
        rows = [pivot if k == i else [a - row[j] * p for a, p in zip(row, pivot)] for k, row in enumerate(rows)]
        cost, basis[i] = [a - cost[j] * p for a, p in zip(cost, pivot)], j
    return low + (1 / cost[-1] - 1) * (high - low)


def one_step(payoff, moves):
    """Rows are MAX's actions and columns MIN's, whoever moves first."""
    max_min = max(map(min, payoff))
    if moves == "max-first":
        return max_min
    min_max = min(map(max, zip(*payoff)))
    return min_max if moves == "min-first" or min_max == max_min else matrix_game(payoff)


def solve(game, tolerance):
    beta, v = game["discount"], {state["name"]: 0.0 for state in game["states"]}
    while True:
        before, v = v, {}
        for state in game["states"]:
            payoff = [
                [r + beta * sum(p * before[to] for to, p in step.items()) for r, step in zip(rewards, steps)]
                for rewards, steps in zip(state["reward"], state["next"])
            ]
            v[state["name"]] = one_step(payoff, game["moves"])
        # The error is at most beta / (1 - beta) times the last change.
        if beta * max(abs(v[s] - before[s]) for s in v) <= (1 - beta) * tolerance / 2 * max(map(abs, v.values())):
            return list(v.values())


for line in sys.stdin:
    case = json.loads(line)
    print(json.dumps({"values": solve(case["game"], case["tolerance"])}), flush=True)
