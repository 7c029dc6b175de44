"""The section in station files and scenario files."""

import pytest

from block64d_tools import language
from block64d_tools.cli import main
from block64d_tools.errors import UserError
from block64d_tools.formats.scenario.parser import parse_scenario

CHECKED = ('section = "none"', 'section = "checked"')
UNFITTED = ("section_fitted = true", "section_fitted = false")
CLOCK = ("clock_fitted = false", "clock_fitted = true")


@pytest.fixture(autouse=True)
def english():
    language.choose("en")
    yield
    language.choose(None)


@pytest.mark.parametrize(
    ("at_a", "at_b", "status", "said"),
    [
        ([CHECKED], [CHECKED, UNFITTED], 0, "section=GP26 bypass=GP27"),
        ([CHECKED], [('section = "none"', 'section = "检查"')], 0, "match"),
        ([UNFITTED, CLOCK], [UNFITTED], 0, "match"),
        ([CHECKED], [], 1, "section: different, checked and none"),
        ([CHECKED, UNFITTED], [CHECKED, UNFITTED], 1, "neither has the section's contact"),
        ([CHECKED, CLOCK], [CHECKED], 2, "GP27 is also used by bypass"),
        ([('section = "none"', 'section = "cheked"')], [], 2, '"checked"'),
        ([('section = "none"', "section = 26")], [], 2, "a pin belongs below [pins]"),
        ([("# section = 26", 'section = "checked"')], [], 2, "it belongs above [pins]"),
        (
            [('section = "none"', 'section = "automatic"'), ('= "border"\n', '= "vietnam"\n')],
            [],
            2,
            'section: automatic needs rules = "border"\n',
        ),
    ],
)
def test_check(at_a, at_b, status, said, tmp_path, capsys):
    main(["init", str(tmp_path), "--stations", "A", "B"])
    paths = [tmp_path / "a.toml", tmp_path / "b.toml"]
    for path, changes in zip(paths, (at_a, at_b), strict=True):
        for old, new in changes:
            path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")
    assert main(["check", *map(str, paths), "--lang", "en"]) == status
    assert said in "".join(capsys.readouterr())


def test_a_scenario_prints_as_it_is_read():
    scenario = parse_scenario("set contact b\nset section checked\nexpect A bell=no", "f")
    assert parse_scenario(str(scenario), "f").settings == scenario.settings
    assert (scenario.section, scenario.contact) == ("checked", "B")


@pytest.mark.parametrize(
    ("lines", "problem"),
    [
        ("both section occupied", 'f:1: "section" needs "set section checked"'),
        ("set section none\nA bypass on", 'f:2: "bypass" needs "set section checked"'),
        ("set contact A", '"set contact" needs "set section checked"'),
        ("set section automatic\nset rules vietnam", 'needs "set rules border"'),
        ("A press block\nset section checked", "must come before the first action"),
    ],
)
def test_a_scenario_that_cannot_be_played_is_refused(lines, problem):
    with pytest.raises(UserError, match=problem):
        parse_scenario(f"{lines}\nexpect A bell=no", "f")
