"""A sweep from its points to its table."""

from __future__ import annotations

from contextlib import closing
from pathlib import Path

from modc.api.model import Model
from modc.core.cluster import solver_digest
from modc.core.errors import ModcError, ModelError
from modc.core.files import write_atomically
from modc.core.pace import Pace
from modc.report.progress import Progress
from modc.report.script import tell
from modc.run.runner import checked_scenarios
from modc.sweep.chains import neighbour_chains
from modc.sweep.cluster import solve_on_cluster
from modc.sweep.journal import Journal
from modc.sweep.points import Points
from modc.sweep.processes import solve_locally
from modc.sweep.solving import Job, failed
from modc.sweep.table import SweepTable


def prepared_job(
    model: Model,
    points: Points,
    settings: dict[str, float],
    scenarios: list[str] | None,
    variables: list[str] | None,
    times: list[float],
) -> Job:
    """Raises a fault of the file or the call once, where it would otherwise fill every row."""
    if both := settings.keys() & points.names:
        raise ModelError(f"'{min(both)}' is both set and swept")
    faults: list[ModelError] = []
    for point in [*points.values[:: 1 + len(points.values) // 100], points.values[-1]]:
        try:
            model._run(settings | dict(zip(points.names, point, strict=True)), scenarios, dry=True)
            break
        except ModelError as fault:
            faults = faults or [fault]
        except ModcError:
            break
    else:
        raise faults[0]
    scenarios = checked_scenarios(model._model, scenarios)
    continuous = bool(model._model.continuous)
    return Job(model._compiled.source, solver_digest(), continuous, points.names, settings, scenarios, variables, times)


def run_sweep(job: Job, points: Points, target: Path, jobs: int | None, scheduler: str | None) -> SweepTable:
    """Solves what the journal lacks, and writes the table to `target`."""
    total = len(set(points.values))
    # Continuous-time solvers choose their own meshes and starts, so a neighbour is of no use to them.
    chains = neighbour_chains(points, 1 if job.continuous else min(max(total // 16, 6), 16))
    target.parent.mkdir(parents=True, exist_ok=True)
    journal = Journal(target, job)
    recalled = journal.recall(chains)
    outcomes = {point: outcome for chain in recalled for point, outcome in zip(chain, recalled[chain], strict=True)}
    if resumed := len(outcomes):
        tell(f"resuming: {resumed} of {total} points are solved")
    if left := [chain for chain in chains if chain not in recalled]:
        finished = solve_on_cluster(job, left, scheduler) if scheduler else solve_locally(job, left, jobs)
        pace = Pace()
        with Progress(f"{resumed} of {total} points") as progress, closing(finished):
            for chain, solved in finished:
                if solved is None:
                    reason = "the process that solved this point and its neighbours died, perhaps for lack of memory"
                    solved = [[failed(name, reason) for name in job.scenarios] for _ in chain]
                else:
                    journal.record(chain, solved)
                outcomes.update(zip(chain, solved, strict=True))
                progress.say(f"{len(outcomes)} of {total} points{pace.time_left(total - len(outcomes))}")
    table = SweepTable(points, outcomes, job.times)
    write_atomically(target, table.csv())
    journal.discard()
    return table
