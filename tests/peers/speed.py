"""Times oraclefx and its Python peers as whole processes, CSV in and out, and prints a table of the ratios."""

import argparse
import collections
import json
import os
import pathlib
import subprocess
import sys
import time

import numpy as np
import pandas as pd

HERE = pathlib.Path(__file__).parent
Run = collections.namedtuple("Run", "seconds megabytes output")

# file: (treatment, outcome, covariates)
TRIALS = {
    "charity.csv": ("treatment", "amount", "hpa,freq,years,mrm2,female,couple,red,median_income"),
    "rand_hie.csv": ("free", "outpatient", "age,female,family_size,income,education,insured,health,pain,worry,hospital,prior_visits,prior_spending"),
}


def run(*command):
    """The best of up to three runs; a slow command is run once."""
    runs = []
    while len(runs) < 3 and sum(r.seconds for r in runs) < 8:
        started = time.perf_counter()
        # GNU time, since a forked child's own peak would include this process's memory.
        done = subprocess.run(["/usr/bin/time", "-f", "%M", *map(str, command)], capture_output=True, text=True)
        if done.returncode:
            sys.exit(f"{command} failed:\n{done.stderr}")
        runs.append(Run(time.perf_counter() - started, int(done.stderr.split()[-1]) / 1024, done.stdout))
    return min(runs)


def row(job, ours, peer, theirs, check):
    versus = f"{peer} | {theirs.seconds:.2f} | {theirs.seconds / ours.seconds:.1f}×" if theirs else " | | "
    print(f"| {job} | {ours.seconds:.2f} | {versus} | {check} |", flush=True)


class Benchmark:
    def __init__(self, oraclefx, work, trials):
        self.oraclefx, self.work, self.trials = oraclefx, work, trials

    def data(self, rows, width):
        """Paths of training and new rows, and the new rows' true mean."""
        rng = np.random.default_rng([rows, width])
        paths = [self.work / f"{part}-{rows}x{width}.csv" for part in ("train", "new")]
        for path in paths:
            x = rng.random((rows, width))
            mean = 2 * np.sin(np.pi * x[:, 0] * x[:, 1])
            if width >= 5:
                mean = 5 * mean + 20 * (x[:, 2] - 0.5) ** 2 + 10 * x[:, 3] + 5 * x[:, 4]
            table = pd.DataFrame(x, columns=[f"x{j + 1}" for j in range(width)]).assign(y=mean + (0.5 + x[:, 0]) * rng.standard_normal(rows))
            if not path.exists():
                table.to_csv(path, index=False, float_format="%.9g")
        return *paths, mean

    def fit(self, rows, width, oracle, *options):
        train, new, truth = self.data(rows, width)
        covariates, out = ",".join(f"x{j + 1}" for j in range(width)), self.work / "ours.csv"
        timing = run(self.oraclefx, "fit", train, "--outcome", "y", "--covariates", covariates, "--oracle", oracle, "--predict", new, "--out", out, *options)
        return timing, pd.read_csv(out), truth

    def peer_fit(self, rows, width, job):
        train, new, _ = self.data(rows, width)
        return run(sys.executable, HERE / "peer_fits.py", job, train, new, self.work / "peer.csv"), pd.read_csv(self.work / "peer.csv")

    def knn(self):
        for rows, width in ((500_000, 2), (100_000, 8), (50_000, 32)):
            ours, fitted, _ = self.fit(rows, width, "knn:k=30")
            theirs, expected = self.peer_fit(rows, width, "knn")
            same = ((fitted - expected).abs().max(axis=1) < 1e-9).mean()
            row(f"`knn:k=30`, {rows:,} × {width}", ours, "scikit-learn", theirs, f"{same:.3%} of rows equal")

    def kernel_tuned(self):
        ours, fitted, truth = self.fit(2000, 2, "kernel")
        theirs, expected = self.peer_fit(2000, 2, "kernel_tuned")
        row("`kernel`, tuned, 2,000 × 2", ours, "statsmodels", theirs, accuracy(fitted, expected, truth))

    def kernel_fixed(self):
        ours, fitted, truth = self.fit(100_000, 2, "kernel:bandwidth=0.1")
        theirs, exact = self.peer_fit(100_000, 2, "kernel_fixed")
        gap, error = (np.sqrt(np.mean((exact["mean"] - other) ** 2)) for other in (fitted["mean"], truth))
        row("`kernel:bandwidth=0.1`, 100,000 × 2", ours, "blocked NumPy", theirs, f"RMS gap {gap:.4f}; the exact fit's own error {error:.4f}")
        ours, _, _ = self.fit(1_000_000, 2, "kernel:bandwidth=0.1")
        row("The same, 1,000,000 × 2", ours, None, None, f"{ours.megabytes:.0f} MB")

    def lightgbm(self):
        ours, fitted, truth = self.fit(1_000_000, 10, "lightgbm:trees=100:leaves=31:learningRate=0.1", "--mean-only")
        for peer, job in (("scikit-learn", "histogram_boosting"), ("XGBoost", "xgboost")):
            theirs, expected = self.peer_fit(1_000_000, 10, job)
            row("`lightgbm`, 100 trees of 31 leaves, 1,000,000 × 10", ours, peer, theirs, accuracy(fitted, expected, truth))

    def study(self, title, peer, job, replications, options):
        ours = run(self.oraclefx, "simulate", "--design", "low-switching", "--replications", replications, "--json", *options.split())
        theirs = run(sys.executable, HERE / "peer_studies.py", job, replications)
        row(title, ours, peer, theirs, f"MSE {json.loads(ours.output)['results'][0]['mse']:.5f} and {float(theirs.output):.5f}")

    def skew_normal(self):
        self.study("skew-normal, 1,000,000 replications", "NumPy", "skew_normal", 1_000_000, "--scenario skew-normal --preset paper --batch-sizes 60,240,1700")

    def knn_experiment(self):
        options = "--scenario smooth-2d --oracle knn:k=20 --shrink false --batch-sizes 112,241,521,1126"
        self.study("smooth-2d with `knn:k=20`, 1,000 replications", "scikit-learn", "knn_experiment", 1000, options)

    def estimate(self):
        trial = self.work / "trial.csv"
        run(self.oraclefx, "generate", "--scenario", "smooth-2d", "--n", 500, "--out", trial)
        theirs = run(sys.executable, HERE / "peer_fits.py", "lin", trial)
        for oracle in ("linear", "auto"):
            ours = run(self.oraclefx, "estimate", trial, "--treatment", "arm", "--outcome", "outcome", "--covariates", "x1,x2", "--oracle", oracle, "--json")
            row(f"`estimate` with `{oracle}`, 500 rows", ours, "statsmodels", theirs, f"SE {json.loads(ours.output)['standardError']:.3f} and {float(theirs.output.split()[1]):.3f}")

    def real_estimate(self, path, name):
        treatment, outcome, covariates = TRIALS[name]
        return run(self.oraclefx, "estimate", path, "--treatment", treatment, "--outcome", outcome, "--covariates", covariates, "--json")

    def real_trials(self):
        if not self.trials:
            return print("Skipped the public trials: give --trials FOLDER.", file=sys.stderr)
        for name, columns in TRIALS.items():
            ours = self.real_estimate(self.trials / name, name)
            theirs = run(sys.executable, HERE / "peer_fits.py", "cross_fit", self.trials / name, *columns)
            errors = f"SE {json.loads(ours.output)['standardError']:.4g} and {float(theirs.output.split()[1]):.4g}"
            row(f"`estimate` with `auto`, {name}", ours, "scikit-learn", theirs, f"{errors}; {ours.megabytes:.0f} and {theirs.megabytes:.0f} MB")

        # Jittered, so that the copies of a row are neither merged nor taken for repeats.
        larger, rng = pd.concat([pd.read_csv(self.trials / "charity.csv")] * 10), np.random.default_rng(1)
        larger["median_income"] += rng.integers(0, 1000, len(larger))
        larger.to_csv(self.work / "larger.csv", index=False)
        ours = self.real_estimate(self.work / "larger.csv", "charity.csv")
        row("The same, on ten times charity.csv", ours, None, None, f"{ours.megabytes:.0f} MB")

    def workers(self):
        study = (self.oraclefx, "simulate", "--scenario", "smooth-2d", "--design", "low-switching", "--oracle", "lightgbm", "--replications", 120, "--json")
        ours, alone = run(*study), run(*study, "--threads", 1)
        same = json.loads(ours.output)["results"] == json.loads(alone.output)["results"]
        row(f"A `lightgbm` study on {os.cpu_count()} workers", ours, "one core", alone, "same digits" if same else "DIFFERENT DIGITS")

    def scaling(self):
        for rows in (2000, 10_000, 100_000, 1_000_000):
            ours, fitted, truth = self.fit(rows, 10, "auto")
            row(f"`auto`, {rows:,} × 10", ours, None, None, f"{ours.megabytes:.0f} MB; error {np.mean((fitted['mean'] - truth) ** 2):.2g}")


def accuracy(ours, theirs, truth):
    return "error {:.4f} and {:.4f}".format(*(np.mean((fitted["mean"] - truth) ** 2) for fitted in (ours, theirs)))


JOBS = ["knn", "kernel_tuned", "kernel_fixed", "lightgbm", "skew_normal", "knn_experiment", "estimate", "real_trials", "workers", "scaling"]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--oraclefx", required=True, help="the executable")
    parser.add_argument("--work", required=True, type=pathlib.Path, help="a folder for the data")
    parser.add_argument("--trials", type=pathlib.Path, help="a folder with charity.csv and rand_hie.csv")
    parser.add_argument("--jobs", nargs="+", choices=JOBS, default=JOBS)
    arguments = parser.parse_args()
    arguments.work.mkdir(parents=True, exist_ok=True)
    print("| Job | Ours, s | Peer | Peer, s | Speed-up | Check (ours first) |\n|---|---|---|---|---|---|")
    for job in arguments.jobs:
        getattr(Benchmark(arguments.oraclefx, arguments.work, arguments.trials), job)()


if __name__ == "__main__":
    main()
