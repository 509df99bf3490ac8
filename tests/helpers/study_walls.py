"""Walls of the kinds that the strength formulas were derived from, drawn with another seed."""

from dataclasses import replace
from functools import cache

from support import SAMPLES

from wallspec.study.study import read_study
from wallspec.wall.reading import make_wall


@cache
def study_walls(kind, count, seed=77):
    study = read_study(SAMPLES / f"{kind}-strength-study.toml")
    study = replace(study, sample=study.sample.model_copy(update={"count": count, "seed": seed}))
    return [make_wall(study.document, study.changes(case), study.base) for case in study.cases()]
