"""What test_copies.py sends to other processes, which must be able to import it."""

import warnings

import numpy as np
import pdbond


def bell(lengths, width=2.0):
    return np.exp(-((lengths / width) ** 2))


def outcome(neighbors, material, threads=1):
    """Pulls a body until bonds break. Gives its hash, its count of breaks and any warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        run = pdbond.Integrator(neighbors, material, threads=threads)
        run.velocity = 0.004 * (run.grid.positions - run.grid.positions.mean(axis=0))
        run.step(12)
    about_threads = [str(item.message) for item in caught if "running on" in str(item.message)]
    return run.state_hash, run.break_count, about_threads
