"""The fitting jobs of the speed benchmark, as a careful Python user would write them: peer_fits.py JOB TRAIN NEW OUT."""

import concurrent.futures
import os
import sys

import numpy as np
import pandas as pd


def standardised(x, new):
    centre, scale = x.mean(0), x.std(0, ddof=1)
    return (x - centre) / scale, (new - centre) / scale


def knn(x, y, new):
    """One search of the training rows gives the residuals, and one of the new rows serves both mean and sd."""
    from sklearn.neighbors import NearestNeighbors

    x, new = standardised(x, new)
    index = NearestNeighbors(n_neighbors=30, n_jobs=-1).fit(x)
    squares = (y - y[index.kneighbors(return_distance=False)].mean(1)) ** 2
    nearest = index.kneighbors(new, return_distance=False)
    return {"mean": y[nearest].mean(1), "sd": np.sqrt(squares[nearest].mean(1))}


def kernel_tuned(x, y, new):
    """The mean alone: a second selection, for the sd, would double the time."""
    from statsmodels.nonparametric.kernel_regression import KernelReg

    return {"mean": KernelReg(y, x, "c" * x.shape[1], reg_type="lc", bw="cv_ls").fit(new)[0]}


def kernel_fixed(x, y, new, bandwidth=0.1, block=16):
    from threadpoolctl import threadpool_limits

    x, new = (values / bandwidth for values in standardised(x, new))
    points = np.vstack([x.T, -0.5 * (x**2).sum(1), np.ones(len(x))])

    def sums(queries, targets):
        queries = np.column_stack([queries, np.ones(len(queries)), -0.5 * (queries**2).sum(1)])

        def one_block(start):
            weights = queries[start : start + block] @ points
            return np.exp(weights, out=weights) @ targets

        with threadpool_limits(1), concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
            return np.vstack(list(pool.map(one_block, range(0, len(queries), block))))

    ones = np.ones(len(y))
    own = sums(x, np.column_stack([ones, y]))
    squares = (y - (own[:, 1] - y) / (own[:, 0] - 1)) ** 2
    totals = sums(new, np.column_stack([ones, y, squares]))
    return {"mean": totals[:, 1] / totals[:, 0], "sd": np.sqrt(totals[:, 2] / totals[:, 0])}


def histogram_boosting(x, y, new):
    from sklearn.ensemble import HistGradientBoostingRegressor

    return {"mean": HistGradientBoostingRegressor(max_iter=100, max_leaf_nodes=31, early_stopping=False).fit(x, y).predict(new)}


def xgboost(x, y, new):
    from xgboost import XGBRegressor

    model = XGBRegressor(n_estimators=100, max_leaves=31, max_depth=0, grow_policy="lossguide", learning_rate=0.1, tree_method="hist")
    return {"mean": model.fit(x, y).predict(new)}


def lin(path):
    import statsmodels.formula.api as smf

    trial = pd.read_csv(path)
    trial[["x1", "x2"]] -= trial[["x1", "x2"]].mean()
    fit = smf.ols("outcome ~ arm * (x1 + x2)", trial).fit(cov_type="HC2")
    print(fit.params["arm"], fit.bse["arm"])


def cross_fit(path, treatment, outcome, covariates):
    """AIPW with scikit-learn's histogram boosting for each arm, over five folds."""
    from sklearn.ensemble import HistGradientBoostingRegressor
    from sklearn.model_selection import KFold

    covariates = covariates.split(",")
    trial = pd.read_csv(path, usecols=[treatment, outcome, *covariates]).dropna(subset=[outcome])
    x, y, treated = trial[covariates].to_numpy(float), trial[outcome].to_numpy(), trial[treatment].to_numpy() == 1
    means = np.empty((2, len(y)))
    for train, test in KFold(5, shuffle=True, random_state=0).split(x):
        for arm in (0, 1):
            rows = train[treated[train] == arm]
            means[arm, test] = HistGradientBoostingRegressor(random_state=0).fit(x[rows], y[rows]).predict(x[test])
    share = treated.mean()
    scores = means[1] - means[0] + np.where(treated, (y - means[1]) / share, -(y - means[0]) / (1 - share))
    print(scores.mean(), scores.std(ddof=1) / np.sqrt(len(y)))


def main(job, *paths):
    if job in ("lin", "cross_fit"):
        return globals()[job](*paths)
    train, new = pd.read_csv(paths[0]), pd.read_csv(paths[1])
    y = train.pop("y").to_numpy()
    fit = {f.__name__: f for f in (knn, kernel_tuned, kernel_fixed, histogram_boosting, xgboost)}[job]
    pd.DataFrame(fit(train.to_numpy(), y, new[train.columns].to_numpy())).to_csv(paths[2], index=False)


if __name__ == "__main__":
    main(*sys.argv[1:])
