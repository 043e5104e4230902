"""The simulation jobs of the speed benchmark, on every core: peer_studies.py JOB REPLICATIONS prints the mean squared error."""

import multiprocessing
import os
import sys

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"  # The processes fill the cores.

import numpy as np

N = 2000
CHUNK = 50


def skew_normal(seed):
    """Algorithm 1 in batches of 60, 240 and 1,700, vectorised over replications. Every outcome is drawn."""
    rng = np.random.default_rng(seed)
    skew, sizes = 10 / np.sqrt(101), (60, 240, 1700)
    share, estimate = np.full(CHUNK, 0.5), np.zeros(CHUNK)
    for size in sizes:
        c = min(1, sizes[0] / size)
        count = np.clip(np.round(np.clip(share, c / (1 + c), 1 / (1 + c)) * size), 2, size - 2)
        treated = np.arange(size) < count[:, None]
        y = skew * np.abs(rng.standard_normal((CHUNK, size))) + np.sqrt(1 - skew**2) * rng.standard_normal((CHUNK, size))
        y *= np.where(treated, 1, 10)
        means, sds = [], []
        for rows, m in ((treated, count), (~treated, size - count)):
            own = y * rows
            means.append(own.sum(1) / m)
            sds.append(np.sqrt((np.einsum("ij,ij->i", own, own) - m * means[-1] ** 2) / (m - 1)))
        estimate += size / N * (means[0] - means[1])
        share = sds[0] / (sds[0] + sds[1])
    return estimate + 9 * skew * np.sqrt(2 / np.pi)


def knn_model(x, y, with_sd):
    from sklearn.neighbors import NearestNeighbors

    scale = x.std(0, ddof=1)
    index = NearestNeighbors(n_neighbors=min(20, len(y) - 1)).fit(x / scale)
    if not with_sd:
        return lambda new: y[index.kneighbors(new / scale, return_distance=False)].mean(1)
    squares = (y - y[index.kneighbors(return_distance=False)].mean(1)) ** 2
    return lambda new: np.sqrt(squares[index.kneighbors(new / scale, return_distance=False)].mean(1))


def knn_experiment(seed):
    """Algorithm 2 on smooth-2d with 20 neighbours, pooled batches of 112, 241, 521 and 1,126, and a floor of 0.05."""
    rng = np.random.default_rng(seed)
    errors, unit = [], np.arange(N)
    group = unit % 2
    for _ in range(CHUNK):
        x = rng.random((N, 2))
        base, sd = 2 * np.sin(np.pi * x[:, 0] * x[:, 1]), np.exp(3 * x[:, 0] - 1.5)
        draws, noise, e = rng.random(N), rng.standard_normal(N), np.full(N, 0.5)

        def observe():
            w = draws < e
            return w, base + np.where(w, 1 + x[:, 1] + sd * noise, noise / sd)

        for start, end in ((112, 353), (353, 874), (874, N)):
            w, y = observe()
            for g in (0, 1):
                past, coming = (group == g) & (unit < start), (group == g) & (unit >= start) & (unit < end)
                s1, s0 = (knn_model(x[past & arm], y[past & arm], True)(x[coming]) for arm in (w, ~w))
                e[coming] = np.clip(s1 / (s1 + s0), 0.05, 0.95)
        w, y = observe()
        m1, m0 = np.empty(N), np.empty(N)
        for own in (group == 0, group == 1):
            m1[own], m0[own] = (knn_model(x[~own & arm], y[~own & arm], False)(x[own]) for arm in (w, ~w))
        errors.append(np.mean(m1 - m0 + np.where(w, (y - m1) / e, -(y - m0) / (1 - e))) - 1.5)
    return np.array(errors)


if __name__ == "__main__":
    job = {f.__name__: f for f in (skew_normal, knn_experiment)}[sys.argv[1]]
    with multiprocessing.Pool() as pool:
        print(np.mean(np.concatenate(pool.map(job, range(int(sys.argv[2]) // CHUNK))) ** 2))
