"""For every voting method, the solutions of its statement are exactly the legal answers."""

from itertools import permutations, product
from typing import get_args

import pytest

from ace.methods import ballot_bits, ballot_statement, most_points
from ace.questions import Borda, Choose, Method, Motion, Score
from ace.statement import Builder, apply
from tests.protocol.support import refused, solutions
from tests.vectors.player import question

SHAPES = [
    *(
        (Choose(least, most), n)
        for n in range(1, 6)
        for most in range(1, n + 1)
        for least in range(most + 1)
    ),
    *((Score(top), n) for top in range(1, 10) for n in (1, 2)),
    *((Borda(), n) for n in (2, 3, 4)),
    (Motion(1, 2, at_least=False), 3),
]
QUESTIONS = [question(method, n, blank=blank) for method, n in SHAPES for blank in (False, True)]
each_method = pytest.mark.parametrize("kind", get_args(Method))


def legal_answers(asked):
    n = len(asked.options)
    match asked.method:
        case Choose(least, most):
            answers = {each for each in product((0, 1), repeat=n) if least <= sum(each) <= most}
        case Score(top):
            answers = set(product(range(top + 1), repeat=n))
        case Borda():
            answers = set(permutations(range(n)))
        case Motion():
            answers = {(1, 0, 0), (0, 1, 0), (0, 0, 1)}
    return answers | {(0,) * n} if asked.blank else answers


def questions_of(kind):
    found = [asked for asked in QUESTIONS if isinstance(asked.method, kind)]
    assert found, "a new method needs its shapes here"
    return found


def provable_answers(statement):
    return {tuple(apply(statement.L, b)) for b in solutions(statement)}


def test_the_search_finds_what_trying_every_bit_vector_finds():
    statements = [ballot_statement([asked]) for asked in QUESTIONS]
    for statement in (each for each in statements if each.bits <= 10):
        every = product((0, 1), repeat=statement.bits)
        plain = {b for b in every if apply(statement.M, b) == list(statement.y)}
        assert set(solutions(statement)) == plain


@each_method
def test_exactly_the_legal_answers_can_be_proved(kind):
    for asked in questions_of(kind):
        assert provable_answers(ballot_statement([asked])) == legal_answers(asked), asked
        assert max(map(max, legal_answers(asked))) == most_points(asked)


@each_method
def test_the_voter_finds_bits_for_the_legal_answers_and_refuses_the_rest(kind):
    for asked in questions_of(kind):
        statement, legal = ballot_statement([asked]), legal_answers(asked)
        for answer in product(range(-1, most_points(asked) + 2), repeat=len(asked.options)):
            if answer in legal:
                assert tuple(ballot_bits([asked], answer)) in solutions(statement, answer)
            elif len(answer) < 5:
                with refused("choice"):
                    ballot_bits([asked], answer)


def test_questions_on_one_ballot_do_not_lend_each_other_votes():
    asked = [question(Choose(1, 2), blank=True), question(Borda(), 2), question(Score(2), 1)]
    joined = {sum(answers, ()) for answers in product(*map(legal_answers, asked))}
    assert provable_answers(ballot_statement(asked)) == joined


def test_a_number_reaches_exactly_zero_to_its_largest():
    for largest in range(70):
        build = Builder()
        build.output([build.number(largest, 0)])
        assert provable_answers(build.statement()) == {(n,) for n in range(largest + 1)}


@pytest.mark.parametrize("votes", [[], [1, 0], [1, 0, 0, 0]])
def test_votes_of_the_wrong_length_are_refused(votes):
    with refused("length"):
        ballot_bits([question(Choose(1, 1))], votes)
