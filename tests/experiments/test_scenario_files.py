import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from experiments import list_scenarios, load_scenario, new_scenario
from experiments.scenario_files import parse_settings
from experiments.scenario_text import scenario_text
from olg import InputError
from olg.parameters import dotted_fields

TEXT = 'model = "pensions"\ntitle = "Österreich"\n[demography]\ncountry = "Türkiye"\n'


@pytest.mark.parametrize("name", list_scenarios())
def test_new_writes_the_same_scenario_with_every_key_described(name, tmp_path):
    scenario = load_scenario(name)
    assert load_scenario(new_scenario(name, tmp_path / "mine.toml")) == scenario
    assert all(field.description for _, field in dotted_fields(type(scenario)))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_files_saved_on_windows_load(encoding, tmp_path, recwarn):
    (tmp_path / "mine.toml").write_text(TEXT, encoding, newline="\r\n")
    scenario = load_scenario(tmp_path / "mine.toml")
    assert (scenario.title, scenario.demography.country) == ("Österreich", "TUR")
    assert any("not UTF-8" in str(warning.message) for warning in recwarn) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "needs a line such as model"),
        (b'model = "pension"', "Did you mean 'pensions'"),
        (b'model = "pensions"\nformat = 2', "Upgrade"),
        (b'model = "pensions"\n[pension]\nreplacement_rate = 0,5', "line 3.*decimal point"),
        (b'model = "pensions"\ntitle = "C:\\data"', "single quotes"),
        (bytes(range(256)), "mine.toml"),
        (b"#" * 2_000_000, "the limit is 1 MB"),
    ],
    ids=range(7),
)
def test_bad_files_say_why(content, message, tmp_path):
    (tmp_path / "mine.toml").write_bytes(content)
    with pytest.raises(InputError, match=message):
        load_scenario(tmp_path / "mine.toml")


@given(st.text(st.characters(exclude_categories=["Cs"]), max_size=30) | st.just("\x1b\\e\x7f\0"))
def test_any_title_survives_writing(title):
    assert tomllib.loads(scenario_text(load_scenario("pensions-us", {"title": title})))["title"] == title


def test_settings_are_read_by_the_type_of_their_key():
    settings = ["title=2030-01-01", "demography.country=NO", "household.abilities.1=2", "reform.retirement_age=none"]
    scenario = load_scenario("pensions-us-retire-70", parse_settings("pensions-us-retire-70", settings))
    assert (scenario.title, scenario.demography.country) == ("2030-01-01", "NOR")
    assert (scenario.household.abilities, scenario.reform.retirement_age) == ((0.57, 2.0), None)
