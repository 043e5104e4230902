"""Compares an oracle's errors for the mean and sd with those of tuned scikit-learn learners, on the same rows."""

import argparse
import hashlib
import json
import os
import pathlib
import subprocess

os.environ["OMP_NUM_THREADS"] = "1"  # Threads only slow scikit-learn down at this size.

import numpy as np
import surfaces
import tuned_sklearn

TRAINING_ROWS, TEST_ROWS = 1500, 3000


def errors(mean, sd, truth):
    return [float(np.mean((mean - truth[0]) ** 2)), float(np.mean((sd - truth[1]) ** 2))]


def write(path, columns, values):
    np.savetxt(path, np.column_stack(values), delimiter=",", header=",".join(columns), comments="", fmt="%.17g")


def measure(name, seed, arguments):
    """Each contender's (mean error, sd error) on one draw. The peers' are kept, since they take most of the time."""
    rng = np.random.default_rng([seed, *name.encode()])
    x, y, _, _ = surfaces.draw(name, TRAINING_ROWS, rng)
    new, _, *truth = surfaces.draw(name, TEST_ROWS, rng)
    stem = arguments.work / f"{name}-{seed}"
    covariates = [f"x{j + 1}" for j in range(x.shape[1])]
    write(f"{stem}-train.csv", [*covariates, "y"], [x, y])
    write(f"{stem}-test.csv", [*covariates, "mean", "sd"], [new, *truth])

    digest = hashlib.sha256(y.tobytes() + pathlib.Path(tuned_sklearn.__file__).read_bytes()).hexdigest()[:12]
    kept = pathlib.Path(f"{stem}-{digest}.json")
    if not kept.exists():
        peers = {peer: errors(*tuned_sklearn.mean_and_sd(learner, x, y, new), truth) for peer, learner in tuned_sklearn.LEARNERS.items()}
        kept.write_text(json.dumps(peers))
    subprocess.run(
        [arguments.oraclefx, "fit", f"{stem}-train.csv", "--outcome", "y", "--covariates", ",".join(covariates),
         "--oracle", arguments.oracle, "--predict", f"{stem}-test.csv", "--out", f"{stem}-fitted.csv"],
        check=True, stdout=subprocess.DEVNULL)
    fitted = np.genfromtxt(f"{stem}-fitted.csv", delimiter=",", names=True)
    return errors(fitted["mean"], fitted["sd"], truth), json.loads(kept.read_text())


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--oraclefx", required=True, help="the executable")
    parser.add_argument("--work", required=True, type=pathlib.Path, help="a folder for the data")
    parser.add_argument("--oracle", default="auto")
    parser.add_argument("--seeds", default="1,2,3", help="one draw of each surface for each; errors are averaged over them")
    arguments = parser.parse_args()
    arguments.work.mkdir(parents=True, exist_ok=True)

    print("| Surface | μ error over the best peer's | σ error over the best peer's |\n|---|---|---|")
    ratios = []
    for name in surfaces.SURFACES:
        draws = [measure(name, int(seed), arguments) for seed in arguments.seeds.split(",")]
        ours = np.mean([own for own, _ in draws], axis=0)
        peers = {peer: np.mean([others[peer] for _, others in draws], axis=0) for peer in tuned_sklearn.LEARNERS}
        best = [min(peers, key=lambda peer: peers[peer][i]) for i in (0, 1)]
        ratios.append([ours[i] / peers[best[i]][i] for i in (0, 1)])
        print(f"| {name} | {ratios[-1][0]:.2f} ({best[0]}) | {ratios[-1][1]:.2f} ({best[1]}) |", flush=True)
    for label, summary in (("Worst", np.max(ratios, axis=0)), ("Geometric mean", np.exp(np.log(ratios).mean(0)))):
        print(f"| **{label}** | **{summary[0]:.2f}** | **{summary[1]:.2f}** |")


if __name__ == "__main__":
    main()
