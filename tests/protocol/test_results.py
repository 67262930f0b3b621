"""Under each result rule exactly one outcome can be proved, whatever bits the prover picks."""

from contextlib import suppress
from fractions import Fraction
from itertools import combinations, product

import pytest

from ace import limits
from ace.algebra import Q
from ace.errors import Refusal
from ace.methods import most_points
from ace.outcomes import Counts, Passed, Ranking, Winners, check_shape, decide, describe
from ace.questions import Borda, Choose, Motion, Score
from ace.results import build_result
from ace.statement import apply
from tests.protocol.support import is_provable, refused
from tests.vectors.player import question

ANY = Choose(0, 1)
MAJORITIES = [
    *(Motion(n, d, at_least) for n, d in [(1, 2), (2, 3), (3, 4)] for at_least in (False, True)),
    Motion(1, 1, at_least=True),
    Motion(1, 1000, at_least=False),
    Motion(999, 1000, at_least=True),
]


def plain_outcome(asked, T):
    """The rules as their words give them, sharing no code with `decide`."""
    options = range(len(T))
    if asked.reveal == "counts":
        return Counts(T)
    if asked.reveal == "passed":
        motion, (yes, no, _) = asked.method, T
        share, needed = Fraction(yes, yes + no or 1), Fraction(motion.numerator, motion.denominator)
        return Passed(share >= needed if motion.at_least else share > needed)
    ahead = [sum(other > count for other in T) for count in T]
    if asked.reveal == "ranking":
        return Ranking(tuple(tuple(i for i in options if ahead[i] == n) for n in sorted({*ahead})))
    elected = tuple(i for i in options if ahead[i] + T.count(T[i]) <= asked.seats)
    return Winners(
        elected, tuple(i for i in options if ahead[i] < asked.seats and i not in elected)
    )


def claimable(asked, tallies):
    """Every outcome that a cheat could name, well shaped or not."""
    options = range(len(asked.options))
    subsets = [each for size in range(len(options) + 1) for each in combinations(options, size)]
    yield from (Passed(True), Passed(False))
    yield from map(Counts, tallies)
    yield from (Winners(*sets) for sets in product(subsets, repeat=2))
    for count in range(len(options) + 1):
        for places in product(range(count), repeat=len(options)):
            yield Ranking(tuple(tuple(i for i in options if places[i] == p) for p in range(count)))


def assert_one_outcome(asked, W, tallies):
    statements = {}
    for outcome in claimable(asked, tallies):
        with suppress(Refusal):
            unknown = [0] * len(asked.options)
            statements[outcome] = build_result([asked], [outcome], W, unknown).statement()
    for T in tallies:
        right = plain_outcome(asked, T)
        assert [o for o, statement in statements.items() if is_provable(statement, T)] == [right], T
        assert decide(asked, T) == right
        b, statement = build_result([asked], [right], W, T).witness(T, "", ""), statements[right]
        assert apply(statement.L, b) == list(T)
        assert apply(statement.M, b) == [y % Q for y in statement.y]


def every_tally(asked, W):
    return list(product(range(W * most_points(asked) + 1), repeat=len(asked.options)))


SMALL = [(ANY, 1, 2), (ANY, 2, 1), (ANY, 2, 6), (ANY, 3, 4), (ANY, 4, 2), (Borda(), 3, 1)]
small_elections = pytest.mark.parametrize(("method", "options", "W"), SMALL)


@small_elections
def test_only_the_true_winners_and_ties_can_be_proved(method, options, W):
    for seats in range(1, options + 1):
        asked = question(method, options, seats=seats)
        assert_one_outcome(asked, W, every_tally(asked, W))


@small_elections
@pytest.mark.parametrize("reveal", ["ranking", "counts"])
def test_only_the_true_ranking_or_counts_can_be_proved(method, options, W, reveal):
    asked = question(method, options, reveal=reveal)
    assert_one_outcome(asked, W, every_tally(asked, W))


@pytest.mark.parametrize("motion", MAJORITIES, ids=str)
def test_a_motion_can_be_proved_only_passed_or_only_failed(motion):
    asked = question(motion, reveal="passed", blank=True)
    for W in range(1, 7):
        assert_one_outcome(asked, W, [T for T in every_tally(asked, W) if sum(T) <= W])


@pytest.mark.parametrize("motion", MAJORITIES, ids=str)
def test_a_motion_turns_on_one_vote_in_the_largest_weight_and_fails_at_nil_all(motion):
    W, asked = limits.TOTAL_WEIGHT, question(motion, reveal="passed")
    edge = W * motion.numerator // motion.denominator
    close = [(yes, W - yes, 0) for yes in (0, 1, edge - 1, edge, edge + 1, W) if yes <= W]
    assert_one_outcome(asked, W, [*close, (0, 0, W), (1, 0, W - 1), (0, 1, W - 1)])
    assert decide(asked, (0, 0, W)) == Passed(False)


@pytest.mark.parametrize(
    "rule", [{"seats": 1}, {"seats": 2}, {"reveal": "ranking"}, {"reveal": "counts"}], ids=str
)
def test_one_point_decides_at_the_largest_weight_and_score(rule):
    W, asked = limits.TOTAL_WEIGHT, question(Score(limits.SCORE), **rule)
    top = W * limits.SCORE
    tallies = [(top, top - 1, 0), (top, top, top), (0, 0, 0), (0, top, top), (1, 0, top), (0, 0, 1)]
    assert_one_outcome(asked, W, tallies)


def test_a_false_outcome_gives_the_honest_prover_no_bits():
    build = build_result([question(ANY)], [Winners((1,), ())], 3, [2, 1, 0])
    with refused("result"):
        build.witness([2, 1, 0], "result", "")


MISSHAPEN = {
    "too few elected": ("winners", Winners((0,), ())),
    "too many elected": ("winners", Winners((0, 1, 2), ())),
    "elected in telling order": ("winners", Winners((1, 0), ())),
    "tied in telling order": ("winners", Winners((0,), (2, 1))),
    "elected twice": ("winners", Winners((1, 1), ())),
    "elected and tied": ("winners", Winners((0,), (0, 1))),
    "no such option": ("winners", Winners((0, 3), ())),
    "a tie for no seat": ("winners", Winners((0, 1), (2,))),
    "a tie that fits the seats": ("winners", Winners((), (0, 1))),
    "more than the rule reveals": ("winners", Counts((2, 1, 0))),
    "less than the rule reveals": ("counts", Winners((0, 1), ())),
    "an empty tier": ("ranking", Ranking(((0,), (), (1, 2)))),
    "an option in no tier": ("ranking", Ranking(((0,), (1,)))),
    "an option in two tiers": ("ranking", Ranking(((0, 1), (1,)))),
    "a tier in telling order": ("ranking", Ranking(((1, 0), (2,)))),
    "a tier with no such option": ("ranking", Ranking(((0, 1), (3,)))),
    "too few counts": ("counts", Counts((1, 2))),
}


@pytest.mark.parametrize("fault", MISSHAPEN)
def test_a_misshapen_outcome_is_refused(fault):
    reveal, outcome = MISSHAPEN[fault]
    with refused("result-shape"):
        check_shape(question(ANY, seats=2, reveal=reveal), outcome)


@pytest.mark.parametrize("outcomes", [0, 2])
def test_each_question_needs_one_outcome(outcomes):
    with refused("result-shape"):
        build_result([question(ANY)], [Winners((0,), ())] * outcomes, 1, [1, 0, 0])


@pytest.mark.parametrize(
    ("reveal", "extra"),
    [
        ("winners", {}),
        ("ranking", {"ranking": [["Bergamot"], ["Apple", "Cherry"]]}),
        ("counts", {"counts": {"Apple": 1, "Bergamot": 2, "Cherry": 1}}),
    ],
)
def test_a_report_holds_only_what_the_rule_reveals(reveal, extra):
    asked = question(ANY, seats=2, reveal=reveal)
    report = describe(asked, decide(asked, [1, 2, 1]))
    assert report == {"elected": ["Bergamot"], "tied": ["Apple", "Cherry"], **extra}
