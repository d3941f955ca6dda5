"""Times the command beside OR-Tools' CP-SAT on schedules that it makes from a seed.

Run it with a release build: pip install ortools && python benches/cpsat.py target/release/vizing
"""

import itertools
import json
import random
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ortools.sat.python import cp_model

SECONDS = 20
WORKERS = 2

Edge = tuple[str, str]


@dataclass
class Instance:
    """Its edges are directed, and pins and bans name them by number."""

    edges: list[Edge]
    pins: dict[int, int] = field(default_factory=dict)
    bans: set[tuple[int, int]] = field(default_factory=set)


def write_rows(path: Path, header: str, rows: Iterable[tuple[object, ...]]) -> Path:
    path.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n")
    return path


def run_vizing(instance: Instance) -> tuple[list[int], dict[str, Any], float]:
    """The colors, the report, and the seconds of the whole process."""
    edges = instance.edges
    pins = [(*edges[edge], color) for edge, color in instance.pins.items()]
    bans = [(*edges[edge], color) for edge, color in sorted(instance.bans)]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        command: list[str | Path] = [sys.argv[1], "color", "--directed", "--annotate", "--quiet"]
        command += [write_rows(folder / "graph.csv", "source,target", edges)]
        command += ["--pin", write_rows(folder / "pins.csv", "source,target,color", pins)]
        command += ["--forbid", write_rows(folder / "bans.csv", "source,target,color", bans)]
        command += ["--time-limit", str(SECONDS), "--report", folder / "report"]
        start = time.perf_counter()
        rows = subprocess.check_output(command, text=True).split()[1:]
        seconds = time.perf_counter() - start
        report = json.loads((folder / "report").read_text())
    return [int(row.split(",")[2]) for row in rows], report, seconds


def run_cp_sat(instance: Instance, colors: int) -> str:
    """How long it takes to decide this many colors, without building the model."""
    model = cp_model.CpModel()
    takers = defaultdict(list)
    for edge, ends in enumerate(instance.edges):
        choices = []
        for color in range(colors):
            if instance.pins.get(edge, color) == color and (edge, color) not in instance.bans:
                choices.append(model.new_bool_var(""))
                for end in ends:
                    takers[end, color].append(choices[-1])
        model.add_exactly_one(choices)
    for rivals in takers.values():
        model.add_at_most_one(rivals)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = WORKERS
    solver.parameters.max_time_in_seconds = SECONDS
    is_undecided = solver.solve(model) == cp_model.UNKNOWN
    return f"over {SECONDS} s" if is_undecided else f"{solver.wall_time:.2f} s"


def league(teams: int) -> list[Edge]:
    return list(itertools.permutations((f"team{team}" for team in range(teams)), 2))


def square(order: int) -> list[Edge]:
    return [(f"row{row}", f"column{column}") for row in range(order) for column in range(order)]


def partly_pinned(edges: list[Edge], share: float, dice: random.Random) -> Instance:
    """The pins come from a whole coloring, so they cost no color."""
    colors = run_vizing(Instance(edges))[0]
    pinned = dice.sample(range(len(edges)), round(share * len(edges)))
    return Instance(edges, {edge: colors[edge] for edge in pinned})


def pinned_blindly(edges: list[Edge], colors: int, share: float, dice: random.Random) -> Instance:
    """The pins only avoid each other, and may leave no way to finish."""
    instance = Instance(edges)
    busy: set[tuple[str, int]] = set()
    for edge in dice.sample(range(len(edges)), round(share * len(edges))):
        u, v = edges[edge]
        if free := [color for color in range(colors) if not {(u, color), (v, color)} & busy]:
            color = instance.pins[edge] = dice.choice(free)
            busy |= {(u, color), (v, color)}
    return instance


def with_closed_pitches(teams: int, share: float, dice: random.Random) -> Instance:
    """Each team cannot play at home in this share of the rounds."""
    instance = Instance(league(teams))
    rounds = range(2 * teams - 2)
    for _, games in itertools.groupby(enumerate(instance.edges), lambda game: game[1][0]):
        closed = dice.sample(rounds, round(share * len(rounds)))
        instance.bans.update((edge, color) for edge, _ in games for color in closed)
    return instance


def main() -> None:
    dice = random.Random(1)
    instances = {
        "20 teams, a third of the games pinned": partly_pinned(league(20), 1 / 3, dice),
        "20 teams, pitches closed in a fifth of the rounds": with_closed_pitches(20, 0.2, dice),
        "40 teams, likewise": with_closed_pitches(40, 0.2, dice),
        "Latin square of order 20, half filled blindly": pinned_blindly(square(20), 20, 0.54, dice),
        "Order 30, with 36% holes": partly_pinned(square(30), 0.64, dice),
        "Order 35, with 40% holes": partly_pinned(square(35), 0.6, dice),
    }
    print("| Instance | Edges | Colors | `vizing` | CP-SAT finds them | CP-SAT rules out fewer |")
    print("| --- | --- | --- | --- | --- | --- |")
    for name, instance in instances.items():
        _, report, seconds = run_vizing(instance)
        colors = report["colors"]
        shown = f"{colors}" if report["optimal"] else f"{colors}, unproven"
        theirs = " | ".join(run_cp_sat(instance, count) for count in (colors, colors - 1))
        print(f"| {name} | {len(instance.edges):,} | {shown} | {seconds:.2f} s | {theirs} |")


if __name__ == "__main__":
    main()
