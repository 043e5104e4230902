"""Synthetic regression problems with a known mean and sd, for the accuracy benchmark."""

import numpy as np
from numpy import cos, exp, pi, sin


def uniform(rng, rows, dimension):
    return rng.random((rows, dimension))


def gaussian(rng, rows, dimension):
    shared = rng.standard_normal((rows, 1))
    return 0.6 * shared + 0.8 * rng.standard_normal((rows, dimension))


def mixed(rng, rows, dimension):
    x = rng.random((rows, dimension))
    x[:, 0] = rng.lognormal(0, 1, rows)
    x[:, 1:4] = x[:, 1:4] < 0.4
    x[:, 4] = rng.integers(0, 5, rows)
    return x


def flat(level):
    return lambda x: np.full(x.shape[1], level)


# name: (dimension, covariate law, mean, sd, noise). The functions take one array for each covariate.
SURFACES = {
    "sine-1d": (1, uniform, lambda x: 2 * sin(2 * pi * x[0]), lambda x: 0.3 + 2.7 * x[0] ** 2, "normal"),
    "doppler-1d": (1, uniform, lambda x: 6 * np.sqrt(x[0] * (1 - x[0])) * sin(2.1 * pi / (x[0] + 0.05)), lambda x: 0.3 + 0.4 * x[0], "normal"),
    "steps-1d": (1, uniform, lambda x: 2.0 * (x[0] > 0.3) - 3.0 * (x[0] > 0.55) + 1.5 * (x[0] > 0.8), lambda x: 0.4 + 1.2 * (x[0] > 0.45), "normal"),
    "waves-2d": (2, uniform, lambda x: 2 * sin(4 * pi * x[0]) * cos(3 * pi * x[1]), lambda x: 0.6 + 0.4 * sin(2 * pi * x[1]), "normal"),
    "checker-2d": (2, uniform, lambda x: 2 * ((np.floor(3 * x[0]) + np.floor(3 * x[1])) % 2), lambda x: 0.4 + 0.8 * (x[0] + x[1] > 1), "normal"),
    "heavy-3d": (3, uniform, lambda x: 2 * sin(pi * x[0] * x[1]) + x[2], lambda x: exp(1.5 * x[0] - 0.75), "student"),
    "bump-5d": (5, uniform, lambda x: 5 * exp(-3 * ((x - 0.5) ** 2).sum(0)), lambda x: 0.3 + exp(-4 * ((x[:2] - 0.3) ** 2).sum(0)), "normal"),
    "boxes-6d": (6, uniform, lambda x: 3.0 * (x[0] > 0.5) * (x[1] > 0.4) - 2.0 * (x[2] < 0.3), lambda x: 0.5 + 1.5 * (x[3] > 0.6), "normal"),
    "mixed-8d": (8, mixed, lambda x: np.log1p(x[0]) * (1 + x[1]) + x[2] * x[5] + 0.5 * (x[4] == 3), lambda x: 0.3 + 0.4 * np.log1p(x[0]) + 0.5 * x[3], "normal"),
    "index-8d": (8, gaussian, lambda x: 3 * np.tanh(x[:4].sum(0) / 2) + np.abs(x[4]), lambda x: 0.5 + 0.5 * np.abs(x[0]), "normal"),
    "friedman-10d": (10, uniform, lambda x: 10 * sin(pi * x[0] * x[1]) + 20 * (x[2] - 0.5) ** 2 + 10 * x[3] + 5 * x[4], lambda x: 0.5 + 4 * x[0] ** 2, "normal"),
    "weak-10d": (10, uniform, lambda x: 0.6 * x[0] + 0.4 * (x[1] > 0.5), flat(1.0), "normal"),
    "linear-20d": (20, gaussian, lambda x: (x.T / np.arange(1, 21)).sum(1), lambda x: exp(0.3 * x[1]), "normal"),
    "sparse-20d": (20, uniform, lambda x: 2 * sin(2 * pi * x[0]) + 2.0 * (x[1] > 0.6) + 8 * (x[2] - 0.5) * (x[3] - 0.5), lambda x: 0.4 + 1.5 * x[4], "normal"),
}


def draw(name, rows, rng):
    """Covariates, outcomes, and the true mean and sd of each row."""
    dimension, law, mean_of, sd_of, noise = SURFACES[name]
    x = law(rng, rows, dimension)
    mean, sd = mean_of(x.T), sd_of(x.T)
    errors = rng.standard_normal(rows) if noise == "normal" else rng.standard_t(5, rows) * np.sqrt(0.6)
    return x, mean + sd * errors, mean, sd
