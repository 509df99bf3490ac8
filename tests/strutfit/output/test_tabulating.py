"""Text and tables in 80 columns."""

import io
import re
from contextlib import redirect_stdout

import pytest
from rich.cells import cell_len

from strutfit.console.terminal import show
from strutfit.output.listing import Listing
from strutfit.output.tabulating import table_lines
from strutfit.output.wrapping import wrapped


@pytest.mark.parametrize("width", range(14, 60))
def test_a_number_keeps_its_digits_and_its_unit(width):
    text = "It bends by -1234.5 kip ft, so w=1.25e-05*x-0.000123456*y+7.5*x/y is 3 x 40 mm wide."
    lines = wrapped(text, width)
    assert max(map(len, lines)) <= width and "".join(lines).replace(" ", "") == text.replace(
        " ", ""
    )
    for whole in ("-1234.5 kip ft", "1.25e-05", "0.000123456", "3 x 40 mm")[width == 14 :]:
        assert any(whole in line for line in lines)


def test_a_long_path_keeps_the_name_of_its_file():
    for folders in range(8, 20):
        assert (
            "window-reinforced.toml"
            in wrapped("old-walls/" * folders + "window-reinforced.toml")[-1]
        )


def test_wide_letters_take_two_columns():
    lines = table_lines(Listing("", [("一層の壁" * 30, "12.5")], ("Wall", "Width")))
    assert max(map(cell_len, lines)) <= 80 and "".join(lines).count("一") == 30


def test_a_table_of_too_many_numbers_is_shown_in_parts():
    numbers = [f"{n}23456.789" for n in range(1, 15)]
    lines = table_lines(Listing("", [("row", *numbers)], ("Name", *"ABCDEFGHIJKLMN")))
    assert max(map(len, lines)) <= 80 and re.findall(r"[\d.]+", " ".join(lines)) == numbers
    assert all(line.split()[0] == "row" for line in lines if "789" in line)


def test_a_pipe_that_spells_letters_out_still_gets_80_columns():
    with redirect_stdout(pipe := io.TextIOWrapper(io.BytesIO(), "cp1252")):
        show(Listing("壁 " * 30, [("壁" * 30, "1")]))
    pipe.seek(0)
    assert max(map(len, pipe.read().splitlines())) <= 80
