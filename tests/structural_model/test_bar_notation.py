"""Bars that are written in any known spelling are read back as they were meant, or refused."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from structural_model.settings.reinforcement import BarSet, parse_bars

MARKS = ("Ø", "ø", "⌀", "Φ", "∅", "HA", "DB", "H", "B", "T", "Y", "N", "D", "d")
diameters = st.sampled_from((6, 8, 10, 12, 12.7, 14, 16, 20, 25, 28, 32, 40))
gaps = st.sampled_from(("", " ", "  ", "\u00a0"))


@st.composite
def spaced(draw):
    diameter, spacing, unit = draw(diameters), draw(st.integers(16, 200)) * 5, draw(st.sampled_from(("", "mm", "cm")))
    sign = draw(st.sampled_from(("@", "/", "-", "c/c", "cc", "s=", "s", "a", "e=", "e")))
    words = (
        draw(st.sampled_from(("", *MARKS))),
        f"{diameter:g}",
        sign,
        f"{spacing / (10 if unit == 'cm' else 1):g}",
        unit,
    )
    text = "".join(word + draw(gaps) for word in words).replace(".", draw(st.sampled_from(".,")))
    return text, BarSet(diameter, spacing=spacing)


@st.composite
def counted(draw):
    diameter, count, mark = draw(diameters), draw(st.integers(1, 60)), draw(st.sampled_from(MARKS))
    words = (str(count), draw(st.sampled_from(("x", "X", "×", "*", mark, f"x{mark}"))), f"{diameter:g}")
    return "".join(word + draw(gaps) for word in words), BarSet(diameter, count=count)


@settings(max_examples=150)
@given(st.lists(spaced() | counted(), min_size=1, max_size=3))
def test_what_is_written_is_read_back(written):
    assert parse_bars("+".join(text for text, _ in written)) == tuple(bars for _, bars in written)


@pytest.mark.parametrize("spelling", ["Ø{0}/{1}", "{0}-{1}", "HA{0} e={1}"])
def test_a_spacing_in_centimetres_without_its_unit_is_never_read_as_millimetres(spelling):
    for centimetres in range(5, 40):
        with pytest.raises(ValueError, match="cm"):
            parse_bars(spelling.format(8, centimetres))
    for centimetres in range(40, 51):
        assert parse_bars(spelling.format(8, centimetres)) == (BarSet(8, spacing=10 * centimetres),)


@pytest.mark.parametrize("text", ["8@40", "Ø8/40 mm", "Ø8/4 cm"])
def test_a_close_spacing_can_still_be_written(text):
    assert parse_bars(text) == (BarSet(8, spacing=40),)
