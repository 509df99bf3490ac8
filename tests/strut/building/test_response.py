"""Buildings against closed forms."""

import random
from dataclasses import replace
from itertools import accumulate
from math import hypot, pi

import numpy as np
import pytest
from buildings import (
    AMERICAN,
    BARE,
    DEPTH,
    EC,
    EM,
    HEIGHT,
    INDIAN,
    SPAN,
    THICKNESS,
    WIDTH,
    box,
    sample_building,
)

from calibrate.building.analysis import analyse
from strut.building.floors import StrutBuilding, on_floors
from strut.building.forces import strut_stresses
from strut.building.statics import sways
from strut.formulas.moments import moment_capacity
from strut.frame.elastic import solve
from wallspec.building.weights import column_loads
from wallspec.core.errors import InputError, NoAnswerError


def truss_stiffness(span, thickness=THICKNESS):
    """kN/mm of one strut and its windward column."""
    length = hypot(span, HEIGHT)
    strut = (length / span) ** 2 * length / (EM * thickness * WIDTH)
    return 1e-3 / (strut + (HEIGHT / span) ** 2 * HEIGHT / (EC * 300**2))


def test_one_diagonal_acts_at_a_time_in_drifts_and_in_periods():
    result = analyse(box())
    along_x, along_y = truss_stiffness(SPAN), truss_stiffness(DEPTH)
    assert result.sway["x"].stiffnesses == pytest.approx([2 * along_x])
    assert result.sway["y"].stiffnesses == pytest.approx([2 * along_y])
    (floor,) = result.model.masses
    twist = (along_x * DEPTH**2 + along_y * SPAN**2) / 2 / floor.gyration**2
    periods = {mode.kind: mode.period for mode in result.modes}
    expected = {"x": 2 * along_x, "y": 2 * along_y, "twist": twist}
    mass = floor.weight / 9806.65
    assert periods == pytest.approx({k: 2 * pi * (mass / s) ** 0.5 for k, s in expected.items()})


@pytest.mark.parametrize(
    ("seismic", "on_static", "accidental", "amplified"),
    [
        ({"coefficient": 0.2}, 1, 0, False),
        ({"coefficient": 0.2, "accidental_percent": 5}, 1, 0.05, False),
        (INDIAN, 1.5, 0.05, False),
        (INDIAN | {"accidental_percent": 1e-6}, 1.5, 1e-8, False),
        (INDIAN | {"accidental_percent": 0}, 1.5, 0, False),
        (AMERICAN, 1, 0.05, True),
        (AMERICAN | {"accidental_percent": 0}, 1, 0, True),
        (AMERICAN | {"SDS": 0.2, "SD1": 0.1}, 1, 0.05, False),  # design category B
    ],
)
def test_torsion_of_a_lopsided_room(seismic, on_static, accidental, amplified):
    thin = {"lines.1.walls": "thin", "lines.2.walls": "thin", "walls.thin.thickness": THICKNESS / 4}
    result = analyse(box(thin | {"seismic": seismic}))
    front, back = truss_stiffness(SPAN), truss_stiffness(SPAN, THICKNESS / 4)
    sides = truss_stiffness(DEPTH, THICKNESS / 4)
    centre = back * DEPTH / (front + back)
    twist = front * centre**2 + back * (DEPTH - centre) ** 2 + sides * SPAN**2 / 2
    static = result.model.masses[0].centre[1] - centre
    arm = on_static * static + accidental * DEPTH
    sway = result.sway["x"]
    slide = 1 / (front + back)
    assert sway.drifts == pytest.approx(sway.load.shears * (slide + static**2 / twist))
    edge = slide + arm * (DEPTH - centre) / twist
    mean = slide + arm * (DEPTH / 2 - centre) / twist
    assert sway.torsion_ratios == pytest.approx([edge / mean])
    assert edge / mean > 1.2
    Ax = (edge / (1.2 * mean)) ** 2 if amplified else 1  # equation 12.8-14
    assert sway.torsion_amplification == pytest.approx([Ax])
    edge += (Ax - 1) * accidental * DEPTH * (DEPTH - centre) / twist
    assert sway.edge_drifts == pytest.approx(sway.load.shears * edge)
    assert sway.statics_error_percent < 1e-9


def test_a_bare_portal_has_the_textbook_stiffness():
    rho = (250 * 400**3 / SPAN) / (300**4 / HEIGHT) / 2
    portal = 24 * EC * 300**4 / 12 / HEIGHT**3 * (12 * rho + 1) / (12 * rho + 4)
    # The formula leaves out the columns' axial strain.
    assert analyse(box(BARE)).sway["x"].stiffnesses == pytest.approx([portal / 500], rel=2e-3)


def test_strut_stresses_and_member_forces_by_statics():
    result = analyse(
        box({"walls.solid.openings": [{"kind": "door", "width": 1000, "height": 2000}]})
    )
    shear, length = result.sway["x"].load.base_shear / 2, hypot(SPAN, HEIGHT)
    strut = result.strut_stresses[0]
    assert strut.force == pytest.approx(shear * length / SPAN)
    assert strut.axial == pytest.approx(1000 * strut.force / (THICKNESS * WIDTH))
    bed = THICKNESS * WIDTH * length / HEIGHT  # where a bed joint cuts the strut
    assert (strut.shear, strut.normal) == pytest.approx((1000 * shear / bed, 500 * shear / bed))
    assert strut.mean_shear == pytest.approx(1000 * shear / (THICKNESS * 5000))

    forces = {(f.kind, f.number, f.case): f for f in result.member_forces if f.line == "X1"}
    assert forces["column", 1, "X+"].axial == pytest.approx(shear / 2)
    assert forces["column", 2, "X-"].axial == pytest.approx(shear / 2)
    assert forces["column", 1, "live"].axial == pytest.approx(-2 * 24 / 4)
    assert forces["beam", 1, "live"].shears == pytest.approx((8, 8), rel=2e-3)


@pytest.mark.parametrize(
    ("width", "fv", "warned"), [(500, 0.05, 1), (500, 0.5, 0), (5000, 0.01, 1)]
)
def test_bed_joints_are_checked_against_cohesion_and_friction(width, fv, warned):
    """A wide strut passes more bed joint than a door leaves, so the panel's mean then governs."""
    door = {"kind": "door", "width": 1000, "height": 2000}
    changes = {"strut.width": width, "masonry.fv": fv, "walls.solid.openings": [door]}
    result = analyse(box(changes | {"masonry.friction": 0.4}))
    shear, strut = 500 * result.sway["x"].load.base_shear, result.strut_stresses[0]
    # On any bed joint the strut presses down with half of what it pushes along.
    areas = THICKNESS * np.array([width * hypot(SPAN, HEIGHT) / HEIGHT, SPAN - 1000])
    strengths = fv + 0.4 * shear / 2 / areas
    ratios = shear / areas / strengths
    assert (strut.shear_strength, strut.mean_shear_strength) == pytest.approx(strengths)
    assert (strut.shear_ratio, strut.mean_shear_ratio) == pytest.approx(ratios)
    assert strut.sliding_ratio == pytest.approx(ratios[int(width == 5000)])
    assert strut.strength_ratio < 1
    assert sum("shear strength" in warning for warning in result.warnings) == warned


def test_the_mean_shear_is_that_of_the_diagonal_with_the_greater_force():
    result = analyse(box({"strut.model": "diagonal"}))
    struts = tuple(
        {place: (replace(one, width=WIDTH / 10), back) for place, (one, back) in line.items()}
        for line in result.model.struts
    )
    model = StrutBuilding(result.building, struts)
    uneven = next(strut_stresses(model, sways(model, result.modes)))
    assert uneven.case == "X+" and uneven.force < result.strut_stresses[0].force
    assert uneven.mean_shear == pytest.approx(result.strut_stresses[0].mean_shear)


def test_exchanging_x_and_y_exchanges_the_results():
    building = sample_building("unsymmetric-building")
    swap = {"x": "y", "y": "x"}
    lines = [line | {"direction": swap[line["direction"]]} for line in building.document()["lines"]]
    changes = {"lines": lines, "columns.depth": 350, "columns.width": 450}
    changes["storeys.1.columns"] = {"width": 350, "bars": "8D16"}
    first, second = analyse(building), analyse(building, changes)
    assert second.periods == pytest.approx(first.periods, rel=1e-5)
    for way, other in swap.items():
        assert second.sway[other].drifts == pytest.approx(first.sway[way].drifts)
        assert second.sway[other].edge_drifts == pytest.approx(first.sway[way].edge_drifts)


@pytest.mark.parametrize("model", ["diagonal", "truss"])
def test_guessing_the_slack_struts_finds_what_freeing_them_one_by_one_does(model):
    result = analyse(sample_building("unsymmetric-building", {"strut.model": model}))
    for case, state in result.sway["y"].cases:
        exact = solve(state._structure, on_floors(state._structure, case.loads), gravity=False)
        for ours, theirs in zip(state.frames, exact.frames, strict=True):
            assert ours.diagonals == pytest.approx(theirs.diagonals, abs=1e-3)
            assert ours.moments == pytest.approx(theirs.moments, abs=1)
            assert np.all(ours.diagonals <= 1e-3)


def test_pushover_of_a_truss_follows_its_struts_backbone():
    result = analyse(box({"strut.backbone": [[1, 1], [3, 1], [4, 0.5]]}), pushover=True)
    length = hypot(SPAN, HEIGHT)
    strength = 2 * (2 * THICKNESS * WIDTH / 1000) * SPAN / length
    stiffness, unit = 2 * truss_stiffness(SPAN), 2 / EM * length**2 / SPAN
    # A fifth of the strength has gone at 3.4 times the strut's elastic shortening.
    ultimate = 0.8 * strength / stiffness + (3.4 - 0.8) * unit
    for push in result.pushovers[:2]:
        assert push.curve[1, 1] / push.curve[1, 0] == pytest.approx(stiffness)  # despite gravity
        assert push.peak == pytest.approx(strength)
        assert push.curve[-1] == pytest.approx([ultimate, 0.8 * strength], rel=1e-5)
        assert push.ended == "strength lost"
    assert result.governing().bilinear.reduction == min(
        p.bilinear.reduction for p in result.pushovers
    )


def test_weight_holds_down_a_column_that_the_struts_lift():
    building = box({"columns.bars": "4D6", "masonry.fm": 10})
    push = analyse(building, pushover=True).pushovers[0]
    uplift = 4 * pi * 9 * 0.4 + column_loads(building)[0][0][0, 0]
    assert push.peak == pytest.approx(2 * uplift * SPAN / HEIGHT)
    assert (push.ended, push.curve[-1, 0]) == ("storey drift", pytest.approx(0.02 * HEIGHT))
    assert "tension" in push.first_yield


def test_an_open_ground_storey_is_soft_and_fails_by_its_columns():
    changes = {"building.storeys": 2, "strut.model": "diagonal", "beam.bars": "8D25"}
    assert analyse(box(changes)).soft_storeys("x") == []
    building = box(changes | {"storeys.0.numbers": 1, "storeys.0.open": True})
    result = analyse(building, pushover=True)
    assert result.soft_storeys("x") == result.soft_storeys("y") == [1]
    assert any("Storey 1 is soft in X" in warning for warning in result.warnings)
    axial = -1000 * column_loads(building)[0][0][0, 0]
    moment = moment_capacity(building.lines[0].columns[0][0], 25, 400, 200_000, axial)
    push = result.pushovers[0]
    assert push.peak == pytest.approx(8 * moment / HEIGHT / 1000, rel=1e-4)
    assert push.critical_storey == 1


def test_with_no_loss_of_strength_allowed_the_curve_ends_at_its_peak():
    changes = {"building.storeys": 1, "pushover.strength_loss_percent": 0}
    push = analyse(sample_building("confined-building", changes), pushover=True).pushovers[0]
    assert push.curve[-1, 1] == pytest.approx(push.peak, rel=1e-6)
    assert np.all(np.diff(push.curve[:, 0]) >= 0)


@pytest.mark.parametrize("seed", range(4))
def test_turning_a_random_building_half_round_exchanges_its_senses(seed):
    lots = random.Random(seed)
    bays = {way: [lots.choice([3000, 4500]) for _ in range(2)] for way in "xy"}
    lines = [
        {"direction": way, "at": at, "bays": bays[way], "walls": lots.choices(["solid", "-"], k=2)}
        for way, other in ("xy", "yx")
        for at in accumulate(bays[other], initial=0)
    ]
    turned = [
        line
        | {"at": -line["at"], "start": -sum(line["bays"])}
        | {key: line[key][::-1] for key in ("bays", "walls")}
        for line in lines
    ]
    changes = {"building.storeys": 2, "strut.model": "diagonal", "seismic.accidental_percent": 5}
    first, second = (
        analyse(box(changes | {"lines": own}), pushover=True) for own in (lines, turned)
    )
    assert second.periods == pytest.approx(first.periods)
    for way in "xy":
        assert second.sway[way].edge_drifts == pytest.approx(first.sway[way].edge_drifts)
    for index, push in enumerate(first.pushovers):
        mirrored = second.pushovers[index ^ 1].bilinear
        assert mirrored.factors() == pytest.approx(push.bilinear.factors(), rel=1e-3)


def test_what_cannot_be_analysed_says_why():
    with pytest.raises(NoAnswerError, match="storey 1 is a mechanism"):
        analyse(box({"lines.2.walls": "none"}))
    with pytest.raises(InputError, match="needs bars"):
        analyse(box({"beam.bars": None}), pushover=True)
    with pytest.raises(InputError, match=r'walls.solid.*Did you mean "holmes"'):
        analyse(box({"building.formula": "holms"}))
    with pytest.raises(InputError, match='no line "Z"'):
        analyse(box(), lines=["Z"])
