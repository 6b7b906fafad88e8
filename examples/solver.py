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


def shapley(game, v):
    """One step of value iteration. Without a discount, beta is 1."""
    beta, image = game.get("discount", 1), {}
    for state in game["states"]:
        payoff = [
            [r + beta * sum(p * v[to] for to, p in step.items()) for r, step in zip(rewards, steps)]
            for rewards, steps in zip(state["reward"], state["next"])
        ]
        image[state["name"]] = one_step(payoff, game["moves"])
    return image


def solve_discounted(game, tolerance):
    beta, v = game["discount"], {state["name"]: 0.0 for state in game["states"]}
    while True:
        before, v = v, shapley(game, v)
        # The error is at most beta / (1 - beta) times the last change.
        if beta * max(abs(v[s] - before[s]) for s in v) <= (1 - beta) * tolerance / 2 * max(map(abs, v.values())):
            return {"values": list(v.values())}


def solve_average(game, tolerance):
    w = {state["name"]: 0.0 for state in game["states"]}
    while True:
        image = shapley(game, w)
        steps = [image[s] - w[s] for s in w]
        # The gain lies between the least and the greatest step.
        if max(steps) - min(steps) <= tolerance / 2 * max(map(abs, steps)):
            return {"values": list(w.values()), "gain": steps[0]}
        # Half steps also converge on a periodic chain.
        w = {s: (w[s] + image[s] - steps[0]) / 2 for s in w}


def solve(game, tolerance):
    if game["criterion"] == "total":
        return {"unsupported": "value iteration has no bound on its error for a total reward"}
    return solve_average(game, tolerance) if game["criterion"] == "average" else solve_discounted(game, tolerance)


for line in sys.stdin:
    case = json.loads(line)
    print(json.dumps(solve(case["game"], case["tolerance"])), flush=True)
