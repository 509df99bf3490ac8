"""Fit a formula to a table: choose its form, fit each group, and try it on rows left out."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike

import numpy as np

from calibrate.regression.fitted import FittedFormula, fit_formula, r_squared
from calibrate.regression.functional_forms import NAMED, Form, built_in, named_form, typed_form
from calibrate.regression.least_squares import Regression, misfit, shuffled
from calibrate.regression.observations import (
    Observations,
    Variables,
    chosen_rows,
    group_labels,
    left_out_rows,
)
from calibrate.regression.strut_score import StrutScore
from calibrate.sweeping.store import read_manifest
from wallspec.core.arrays import Flags, Floats
from wallspec.core.display import Displayed
from wallspec.core.errors import InputError, NoAnswerError, arg, in_file
from wallspec.expressions.expression import NAME
from wallspec.spreadsheets.tables import DataTable, read_table

MOST_GROUPS = 50

OneOrMore = str | Sequence[str]


@dataclass(frozen=True)
class Ranked:
    """A form's root-mean-square error on rows left out in turn, or why it could not be fitted."""

    form: str
    coefficients: int
    cv_error: float
    r2: float
    reason: str | None = None


@dataclass(frozen=True, eq=False)
class Derivation(Displayed):
    """`formula` is fitted to all groups together, and `groups` has the same form fitted to each.

    `predicted` is for every row of `data`, by its group's formula. Rows that are `test_rows` had
    no part in any fit. `struts` starts with this formula, and is filled by `as_strut`.
    """

    formula: FittedFormula
    groups: Mapping[str, FittedFormula]
    ranking: tuple[Ranked, ...]
    confidence_percent: float
    warnings: tuple[str, ...]
    data: Observations = field(repr=False)
    labels: tuple[str, ...] = field(repr=False)
    predicted: Floats = field(repr=False)
    test_rows: Flags = field(repr=False)
    struts: tuple[StrutScore, ...] = field(repr=False)
    origin: str = ""  # the name of the table, or of the study that it came from
    modulus_factors: tuple[float, ...] = ()  # of a sweep's walls

    def accuracy(self, rows: Flags) -> dict[str, float]:
        observed, predicted = self.data.y.values[rows], self.predicted[rows]
        with np.errstate(all="ignore"):
            fractions = np.abs(predicted / observed - 1)
            return {
                "rows": len(observed),
                "r2": r_squared(observed, predicted),
                "rms_error": float(np.sqrt(np.mean((observed - predicted) ** 2))),
                "p95_error_percent": 100 * float(np.quantile(fractions, 0.95, method="higher")),
            }


@dataclass(frozen=True, eq=False)
class _Fitting:
    """The rows to fit, and how."""

    data: Observations
    labels: Sequence[str]
    errors: str | None
    start: Mapping[str, float]
    confidence: float
    seed: int

    def fit(self, form: Form, label: str | None = None) -> FittedFormula:
        data = self.data if label is None else self.data.only(np.array(self.labels) == label)
        weighted = bool(np.any(self.data.scale != 1))
        relative = self.errors == "relative" if self.errors else form.logs and not weighted
        try:
            problem = Regression(form, data, relative)
            return fit_formula(problem, self.start, self.confidence, self.seed)
        except (InputError, NoAnswerError) as error:
            raise type(error)(f'in the group "{label}", {error}' if label else str(error)) from None

    def ranked(self, form: Form, formulas: Sequence[FittedFormula]) -> Ranked:
        rows = [formula.problem for formula in formulas]
        observed = np.concatenate([problem.data.y.values for problem in rows])
        scale = np.concatenate([problem.data.scale for problem in rows])
        crossed = np.concatenate([formula.cross_predicted for formula in formulas])
        fitted = np.concatenate([f.problem.predicted(np.array(f.coefficients)) for f in formulas])
        with np.errstate(all="ignore"):
            misses = scale * misfit(observed, crossed, self.errors == "relative")
            error = float(np.nan_to_num(np.sqrt(np.mean(misses**2)), nan=np.inf, posinf=np.inf))
        return Ranked(form.name, len(form.coefficients), error, r_squared(observed, fitted))

    def choose(self, forms: Sequence[Form]) -> tuple[Form, dict[str, FittedFormula], list[Ranked]]:
        """The form with the least cross-validated error; of two that are exact, the simpler."""
        fitted, refused, faults = [], [], []
        for form in forms:
            try:
                groups = {label: self.fit(form, label) for label in dict.fromkeys(self.labels)}
                fitted.append((form, groups, self.ranked(form, list(groups.values()))))
            except (InputError, NoAnswerError) as error:
                refused.append(
                    Ranked(form.name, len(form.coefficients), math.inf, math.nan, str(error))
                )
                faults.append(type(error)(f'the form "{form.name[:60]}": {error}'))
        if not fitted:
            raise faults[0]
        size = (
            1.0 if self.errors == "relative" else np.abs(self.data.y.values * self.data.scale).max()
        )
        fitted.sort(key=lambda each: (max(each[2].cv_error, 1e-9 * size), each[2].coefficients))
        return fitted[0][0], fitted[0][1], [each[2] for each in fitted] + refused


def derive(
    table: str | PathLike[str],
    y: str,
    x: OneOrMore = (),
    form: OneOrMore = "linear",
    *,
    group: OneOrMore = (),
    where: OneOrMore = (),
    errors: str | None = None,
    holdout_percent: float = 0,
    holdout_where: str | None = None,
    confidence_percent: float = 95,
    start: Mapping[str, float] | None = None,
    as_strut: bool = False,
    seed: int = 0,
    sheet: str | None = None,
    decimal: str | None = None,
) -> Derivation:
    """Fit `y` against `x`, from a CSV or xlsx file. Several forms, or "best", are ranked."""
    errors = errors and errors.casefold()
    _check_options(errors, holdout_percent, holdout_where, confidence_percent)
    named = [name for text in (y, *_listed(x)) for name in (text, *re.findall(NAME, text))]
    source = read_table(table, list(dict.fromkeys(named)), sheet, decimal)
    with in_file(table):
        source, warnings = chosen_rows(source, _listed(where), y)
        variables = Variables(source, y, _listed(x))
        forms = _forms(_listed(form) or ["linear"], variables, start or {})
        data = variables.observations({name for each in forms for name in each.expression.names})
        labels = group_labels(source, _listed(group))
        whole = np.isfinite([each.values for each in (data.y, *data.x)]).all(axis=0)
        whole &= np.array([label is not None for label in labels])
        warnings += _warnings(source, data, whole, variables)
        warnings += [
            f'"{name}" is fitted as a coefficient. If you meant the column, name it with '
            f"{arg('x')}."
            for name in dict.fromkeys(name for each in forms for name in each.coefficients)
            if name in source.names
        ]
        source = source.only(whole.tolist())
        data, names = data.only(whole), np.array([label or "" for label in labels])[whole]
        if len(set(names)) > MOST_GROUPS:
            raise InputError(
                f"{arg('group')} makes {len(set(names))} groups; the limit is {MOST_GROUPS}."
            )
        if as_strut:
            from calibrate.regression.swept_walls import PEAK_COLUMNS, swept_walls

            if errors and data.y.source not in PEAK_COLUMNS:
                raise InputError(
                    f"leave out {arg('errors')}: {arg('as_strut')} fits the error in the frame's "
                    "stiffness or peak."
                )
            walls = swept_walls(source, data.y.source)
            data = replace(data, scale=np.array([wall.sensitivity for wall in walls]))
        if holdout_where:
            test_rows = left_out_rows(source, holdout_where, names.tolist())
        else:
            test_rows = _test_rows(names.tolist(), holdout_percent, seed)
        fitting = _Fitting(
            data.only(~test_rows),
            names[~test_rows].tolist(),
            errors,
            start or {},
            confidence_percent / 100,
            seed,
        )
        chosen, groups, ranking = fitting.choose(forms)
        formula = groups[""] if "" in groups else fitting.fit(chosen)
    predicted = np.zeros(len(data))
    for label, each in groups.items():
        predicted[names == label] = each.equation.expression.evaluate(
            data.only(names == label).values
        )
        warnings += _weaknesses(label, each)
    struts: list[StrutScore] = []
    if as_strut:
        from calibrate.regression.strut_check import strut_scores

        judged = np.flatnonzero(test_rows if test_rows.any() else ~test_rows)
        struts, unjudged = strut_scores([walls[row] for row in judged], predicted[judged].tolist())
        warnings += unjudged
        if not test_rows.any():
            warnings.append(
                f"The struts are judged on walls that were fitted. Add {arg('holdout_percent')} 25."
            )
    groups.pop("", None)
    return Derivation(
        formula,
        groups,
        tuple(ranking),
        confidence_percent,
        tuple(warnings),
        data,
        tuple(names.tolist()),
        predicted,
        test_rows,
        tuple(struts),
        *_origin(source),
    )


def _origin(table: DataTable) -> tuple[str, tuple[float, ...]]:
    manifest = read_manifest(table.path) or {}
    swept = manifest and "modulus_factor" in table.names
    factors = set(filter(None, table.numbers("modulus_factor") if swept else ()))
    return str(manifest.get("study", table.path.name)), tuple(sorted(factors))


def _listed(names: OneOrMore) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _check_options(
    errors: str | None, holdout: float, chosen: str | None, confidence: float
) -> None:
    if errors not in (None, "absolute", "relative"):
        raise InputError(f'{arg("errors")} "{errors}": use absolute or relative.')
    if holdout and chosen:
        raise InputError(f"give {arg('holdout_percent')} or {arg('holdout_where')}, not both.")
    if not (holdout == 0 or 1 <= holdout <= 90):
        raise InputError(f"{arg('holdout_percent')} {holdout:g}: give a percentage from 1 to 90.")
    if not 50 < confidence <= 99.99:
        raise InputError(
            f"{arg('confidence_percent')} {confidence:g}: give a percentage above 50, such as 95."
        )


def _forms(typed: Sequence[str], variables: Variables, start: Mapping[str, float]) -> list[Form]:
    forms: dict[str, Form] = {}
    for text in typed:
        name = named_form(text)
        if name and not variables.listed:
            raise InputError(f"name at least one column with {arg('x')}.")
        if name == "best":
            most = 3 if len(variables.listed) <= 6 else 2 if len(variables.listed) <= 12 else 1
            forms |= {n: built_in(n, variables.listed) for n in (*NAMED[:most], *NAMED[3:])}
        else:
            forms[name or text] = (
                built_in(name, variables.listed) if name else typed_form(text, variables.meant)
            )
    for name in start:
        if not any(name in form.coefficients for form in forms.values()):
            raise InputError(f'{arg("start")}: "{name}" is no coefficient of the form.')
    return list(forms.values())


def _warnings(
    table: DataTable, data: Observations, whole: Flags, variables: Variables
) -> list[str]:
    if not whole.any():
        raise InputError(
            f"no row has a value in every column that is used. Check {arg('y')} and {arg('x')}."
        )
    warnings = []
    if not (read_manifest(table.path) or {}).get("finished", True):
        warnings.append("The sweep that wrote this table has not finished.")
    if not whole.all():
        lines = ", ".join(map(str, data.lines[~whole][:8]))
        warnings.append(f"{np.sum(~whole)} rows with a blank are left out, from line {lines}.")
    unused = [name for name in variables.listed if name not in data.values]
    return warnings + [f"{arg('x')} {name} is not in the form." for name in unused]


def _test_rows(labels: Sequence[str], percent: float, seed: int) -> Flags:
    """The same fraction of every group."""
    test_rows = np.zeros(len(labels), dtype=bool)
    for label in dict.fromkeys(labels):
        rows = np.flatnonzero(np.array(labels) == label)
        count = min(round(percent / 100 * len(rows)), len(rows) - 1)
        test_rows[rows] = shuffled(len(rows), seed, "holdout") < count
    if percent and not test_rows.any():
        raise InputError(
            f"{arg('holdout_percent')} {percent:g} leaves out no row of so few. Raise it."
        )
    return test_rows


def _weaknesses(label: str, formula: FittedFormula) -> list[str]:
    rows, count = len(formula.problem.data), len(formula.coefficients)
    where = f' in "{label}"' if label else ""
    found = []
    if rows < 2 * count:
        found.append(f"{count} coefficients rest on only {rows} rows{where}: R2 flatters the fit.")
    data = formula.problem.data
    below = np.sum(formula.equation.expression.evaluate(data.values) <= 0)
    if below and data.y.limits[0] > 0:
        found.append(
            f"{data.y.name} is always positive, but the fit is not on {below} rows{where}."
        )
    if not formula.converged:
        found.append(
            f"The coefficients had not settled{where}. Give {arg('start')}, or a simpler form."
        )
    return found
