"""Cross-validated scikit-learn learners. Each returns its out-of-sample training predictions and a prediction function."""

import numpy as np
from sklearn.ensemble import HistGradientBoostingRegressor, RandomForestRegressor
from sklearn.model_selection import KFold
from sklearn.neighbors import KNeighborsRegressor
from sklearn.preprocessing import StandardScaler

FOLDS = KFold(5, shuffle=True, random_state=0)


def best_column(predictions, y):
    return int(((predictions - y[:, None]) ** 2).mean(0).argmin())


def knn(x, y):
    scaler = StandardScaler().fit(x)
    x = scaler.transform(x)
    ks = np.array([1, 2, 3, 5, 8, 12, 18, 27, 40, 60, 90, 135, 200, 300, 450, 700])
    held_out = np.empty((len(y), len(ks)))
    for train, test in FOLDS.split(x):
        nearest = KNeighborsRegressor(ks[-1]).fit(x[train], y[train]).kneighbors(x[test], return_distance=False)
        held_out[test] = y[train][nearest].cumsum(1)[:, ks - 1] / ks
    best = best_column(held_out, y)
    model = KNeighborsRegressor(ks[best]).fit(x, y)
    return held_out[:, best], lambda new: model.predict(scaler.transform(new))


def forest(x, y):
    shares = [1.0] if x.shape[1] < 3 else [0.34, 1.0]
    models = [
        RandomForestRegressor(100, min_samples_leaf=leaf, max_features=share, oob_score=True, random_state=0).fit(x, y)
        for leaf in (3, 10, 30, 90)
        for share in shares
    ]
    model = models[best_column(np.column_stack([m.oob_prediction_ for m in models]), y)]
    return model.oob_prediction_, model.predict


def boosting(x, y):
    rounds, sizes = 200, (3, 8, 31)

    def booster(leaves, trees):
        return HistGradientBoostingRegressor(max_leaf_nodes=leaves, max_iter=trees, early_stopping=False, random_state=0)

    held_out = np.empty((len(y), rounds * len(sizes)))
    for train, test in FOLDS.split(x):
        stages = [p for leaves in sizes for p in booster(leaves, rounds).fit(x[train], y[train]).staged_predict(x[test])]
        held_out[test] = np.column_stack(stages)
    best = best_column(held_out, y)
    return held_out[:, best], booster(sizes[best // rounds], best % rounds + 1).fit(x, y).predict


def mean_and_sd(learner, x, y, new):
    """The sd comes from a second tuned fit, to the squared out-of-sample residuals."""
    held_out, predict_mean = learner(x, y)
    _, predict_variance = learner(x, (y - held_out) ** 2)
    return predict_mean(new), np.sqrt(np.maximum(predict_variance(new), 0))


LEARNERS = {"k-NN": knn, "forest": forest, "boosting": boosting}
