import codecs
from decimal import Decimal
from textwrap import dedent

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.domain.core.calendar import Term, TermUnit
from app.domain.core.inputs import is_storable
from app.domain.transfer import FileError
from app.files.catalog import parsing, reading, writing
from tests.support.catalogs import assert_problems

HEAD = """\
features:
  sso: BOOLEAN
  tier: TEXT
  calls: {type: METERED, family: QUOTA}
definitions:
  Café:
    plans:
"""
PRICING = "syntaxVersion: '2.1'\nsaasName: App\n"


def plans(text):
    return HEAD + "".join(f"      {line}\n" for line in dedent(text).splitlines())


def requests(draft):
    assert draft.notes.problems == set()
    return {plan.name: plan.request for each in draft.definitions for plan in each.plans}


def problems(text):
    return sorted(reading.read(text).notes.problems)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(mark, encoding, newline):
    text = plans("Pro:\n  termsText: |\n    One\n    Two\n  graceDays: x").replace("\n", newline)
    draft = reading.read_bytes(mark + text.encode(encoding))
    [definition] = draft.definitions
    assert (definition.name, definition.plans[0].request.terms_text) == ("Café", "One\nTwo\n")
    assert [problem.line for problem in draft.notes.problems] == [12]
    assert bool(draft.notes.warnings) == (encoding == "cp1252")


@pytest.mark.parametrize("word", ["NO", "on", "1.10", "007", "10_000", "2027-01-01", "12:30"])
def test_names_and_text_stay_as_typed(word):
    [(name, plan)] = requests(
        reading.read(plans(f"{word}:\n  features:\n    tier: {word}"))
    ).items()
    assert (name, plan.features[0].value.text) == (word, word)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("10_000", 10_000), ("1e6", 10**6), ("010", 10), ("0.1", Decimal("0.1")), (".inf", None)],
)
def test_numbers_are_exact_and_decimal(typed, meant):
    plan = requests(reading.read(plans(f"Pro: {{limits: {{calls: {typed}}}}}")))["Pro"]
    assert plan.limits[0].quantity == meant


@pytest.mark.parametrize("typed", ["10,000", "1 000", "10k", "0x10", "-1", ".nan", "1:30", "[1]"])
def test_a_doubtful_number_is_refused(typed):
    found = problems(plans(f"Pro:\n  limits:\n    calls: {typed}"))
    assert_problems(found, (10, "Write it like 10000"))


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "empty"),
        ("- a", 1, "must be a mapping"),
        ("features: {}\n---\nfeatures: {}", 3, "second document"),
        ("features:\n\ta: TEXT", 2, "not tabs"),
        ("features:\n  a:\xa0TEXT\n  b: TEXT", 3, "no-break space"),
        ("```yaml\nfeatures: {}\n```", 1, "Take out the ```"),
        ("features:\n  a: b: c", 2, "put quotes"),
        ("features:\n  a: \x07", 2, "control character"),
        ("features:\n  a: \ud800", 2, "not text"),
        ("features:\n  [a]: TEXT", 2, "plain text"),
        ("features:\n  '': TEXT", 2, "must not be blank"),
        ("features:\n  a: !!python/name:os.sep TEXT", 2, "no meaning here"),
        ("features: &a {b: *a}", 1, "no finished anchor"),
        (plans("Pro:\nBasic:\nPro:"), 10, "already on line 8"),
        (plans("Pro:\nPRO:"), 9, "same name as that on line 8"),
        (plans("Pro: {limits: {calls: null}}"), 8, "Write a number, or unlimited"),
        (plans("Pro: {features: {calls: 1}}"), 8, "Move it under limits"),
        (plans("Pro: {limits: {calls: 1}}").replace(", family: QUOTA", ""), 4, "needs a family"),
        (plans("Pro: {facets: {Region: eu}}"), 8, "Add it to the definition's facets"),
        (plans("Pro: {extends: Basik}\nBasic:"), 8, "Did you mean 'Basic'?"),
        (plans("A: {extends: B}\nB: {extends: A}"), 8, "extends itself"),
        ("saasName: App\nversion: '1.0'", 1, "syntaxVersion is missing"),
        ("saasName: App\nsyntaxVersion: 4.0", 2, "2.x or 3.x"),
        (PRICING + "plans:\n  A:\n    usageLimit: {}", 5, "Did you mean 'usageLimits'?"),
        (PRICING + "plans:\n  A:\n    features: {x: {value: 1}}", 5, "Declare it"),
        (PRICING + "addOns:\n  app: {}", 4, "the product's name"),
    ],
)
def test_a_faulty_file_is_refused_with_the_line_and_the_cause(text, line, cause):
    assert_problems(problems(text), (line, cause))


def test_size_depth_and_expansion_have_limits():
    doubling = "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12))
    nesting = "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(30))
    long_text = plans(f"A: {{termsText: {'x' * 100_000}}}")
    heirs = "".join(f"      P{n}: {{extends: A}}\n" for n in range(60))
    for text, cause in (
        ("a0: &a0 x\n" + doubling, "more than 250,000 values"),
        ("a0: &a0 x\n" + nesting, "more than 20 deep"),
        ("[" * 100_000, "more than 20 deep"),
        (long_text + heirs, "5,000,000 characters"),
    ):
        [problem] = problems(text)
        assert cause in problem.message
    assert "Checking stopped" in problems("".join(f"k{n}: 1\n" for n in range(2_000)))[-1].message
    with pytest.raises(FileError, match="5,000,000 bytes"):
        reading.read_bytes(b"#" * (parsing.MAX_BYTES + 1))


def test_a_plan_inherits_key_by_key_and_null_takes_away():
    text = """\
        Max: {extends: Pro, term: null, features: {sso: null}}
        Pro: {extends: Trial, limits: {calls: 500}, features: {sso: yes}}
        Trial:
          isTrial: true
          term: 2 weeks
          features: {tier: low}
          limits: {calls: {quantity: 5, resetEvery: day}}
        """
    found = requests(reading.read(plans(text)))
    pro, most = found["Pro"], found["Max"]
    assert (pro.term, pro.is_trial, most.term) == (Term(2, TermUnit.WEEK), None, None)
    assert [[given.key for given in p.features] for p in (pro, most)] == [["tier", "sso"], ["tier"]]
    assert (most.limits[0].quantity, most.limits[0].reset_every) == (500, Term(1, TermUnit.DAY))


def test_a_merge_key_fills_in_what_is_left_out():
    text = "A: &a {graceDays: 3, maxBeneficiaries: 1}\nB: {maxBeneficiaries: 2, <<: *a}"
    plan = requests(reading.read(plans(text)))["B"]
    assert (plan.grace_days, plan.max_beneficiaries) == (3, 2)


@pytest.mark.parametrize(
    ("fields", "kind", "window", "is_assumed"),
    [
        ("type: NON_RENEWABLE, trackable: false", "NUMBER", None, False),
        ("type: NON_RENEWABLE, unit: GB/month", "CAPACITY", None, False),
        ("type: RENEWABLE, unit: a/day, period: {value: 2, unit: WEEK}", "QUOTA", "2 WEEK", False),
        ("type: RENEWABLE, period: {value: 120, unit: SEC}", "QUOTA", "2 MINUTE", False),
        ("type: RENEWABLE, unit: call/user/minute", "QUOTA", "1 MINUTE", False),
        ("type: TIME_DRIVEN, unit: minute", "QUOTA", "1 MONTH", True),
    ],
)
def test_a_pricing2yaml_limit_goes_by_its_type_period_and_unit(fields, kind, window, is_assumed):
    limit = f"usageLimits: {{x: {{valueType: NUMERIC, defaultValue: 1, {fields}}}}}"
    draft = reading.read(f"{PRICING}{limit}\nplans: {{A: }}")
    [feature], limits = draft.features, requests(draft)["A"].limits
    every = limits[0].reset_every if limits else None
    assert (feature.family or feature.request.type) == kind
    assert (every and f"{every.count} {every.unit}") == window
    assert bool(draft.notes.warnings) == is_assumed


def test_pricing2yaml_add_ons_stand_alone_where_there_are_no_plans():
    draft = reading.read(PRICING + "addOns: {a: {excludes: [b]}, b: }")
    assert [plan.add_on for each in draft.definitions for plan in each.plans] == [None, None]
    assert requests(draft)["a"].term == Term(1, TermUnit.MONTH)
    assert [warning.code for warning in draft.notes.warnings] == ["TERMS_IGNORED"]


@given(st.text().filter(is_storable) | st.text("\n\r \t#:-|'\"~a1\x85\u2028\ufeff", max_size=150))
def test_any_text_survives_an_export(text):
    definitions = {"<<": {"description": text}, "null": {"description": text}}
    draft = reading.read(writing.write({"features": {}, "definitions": definitions}))
    assert {
        d.name: {"description": d.request.description} for d in draft.definitions
    } == definitions


def test_thousands_of_misspelt_keys_are_all_named_but_only_the_first_get_a_guess():
    features = "".join(f"  feature_{n}: {{type: BOOLEAN}}\n" for n in range(2_000))
    given = ", ".join(f"faeture_{n}: true" for n in range(500))
    file = f"features:\n{features}definitions: {{A: {{plans: {{A: {{features: {{{given}}}}}}}}}}}"
    messages = [problem.message for problem in reading.read(file).notes.problems]
    assert len(messages) == 500 and 0 < sum("Did you mean" in each for each in messages) < 200


def test_the_first_of_several_merged_maps_wins():
    file = (
        "features: {<<: [{a: {type: TEXT}}, {a: {type: LIST}, b: {type: LIST}}], b: {type: NUMBER}}"
    )
    found = {each.name: each.request.type for each in reading.read(file).features}
    assert found == {"a": "TEXT", "b": "NUMBER"}


def test_a_code_page_must_be_named():
    data = plans("Pro: {}").encode("cp1252")
    with pytest.raises(FileError, match=r"Line 6 .* --encoding"):
        reading.read_bytes(data)
    assert reading.read_bytes(data, "cp1252").definitions[0].name == "Café"
