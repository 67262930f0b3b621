"""Elections, choices and results in words for a terminal."""

import unicodedata
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from typing import Any

from ace.charter import Charter
from ace.fields import VOTER
from ace.methods import by_question
from ace.questions import Borda, Choose, Motion, Question, Score
from ace.record import Report
from ace.state import Election

_DIRECTION_OVERRIDES = frozenset("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")
_FAILURES = {
    "too-few-talliers": "too few talliers remained",
    "too-few-ballots": "too few ballots were cast to keep them secret",
}


def plain(text: str) -> str:
    """Other people's text, without the characters that could steer a terminal."""
    return "".join(
        " " if unicodedata.category(c) == "Cc" or c in _DIRECTION_OVERRIDES else c for c in text
    )


def say(*lines: str) -> None:
    print("\n".join(map(plain, lines)), flush=True)


def _rule_of(question: Question) -> str:
    match question.method:
        case Choose(least, most):
            rule = f"choose {most}" if least == most else f"choose {least} to {most}"
        case Score(top):
            rule = f"give each option 0 to {top} points"
        case Borda():
            rule = "rank every option"
        case Motion(numerator, denominator, at_least):
            rule = (
                f"passes with {'at least' if at_least else 'more than'} {numerator}/{denominator}"
            )
    return rule + (", or leave it blank" if question.blank else "")


def election_lines(charter: Charter, election: Election) -> Iterator[str]:
    """What a tallier should know before it endorses."""
    manifest = charter.manifest
    yield f"Election:    {manifest.title}"
    yield f"Fingerprint: {charter.fingerprint.hex()}"
    for question in manifest.questions:
        seats = f"; {question.seats} seats" if question.seats > 1 else ""
        rules = f"{_rule_of(question)}{seats}; reveals {question.reveal}"
        yield f"Question:    {question.title} ({rules})"
        yield f"             {', '.join(option.name for option in question.options)}"
    yield f"Voters:      {election.voters:,}, of total weight {election.roll_weight:,}"
    yield f"Tallied if:  at least {manifest.least_ballots:,} of them vote"
    yield f"Voting:      from {_moment(manifest.opens)} to {_moment(manifest.closes)}"
    yield f"Threshold:   any {manifest.threshold} talliers together could read the votes"
    for j, tallier in enumerate(manifest.talliers, 1):
        roles = {
            "stand-by": tallier.standby,
            "hosted by the portal": tallier.hosted,
            "sees the counts": j == manifest.designated,
        }
        notes = "".join(f", {role}" for role, applies in roles.items() if applies)
        yield f"Tallier {j}:   {tallier.name} ({tallier.keys.fingerprint()}){notes}"


def choice_lines(questions: Sequence[Question], votes: Sequence[int]) -> Iterator[str]:
    for question, answer in by_question(questions, votes):
        given = list(zip((option.name for option in question.options), answer, strict=True))
        if not any(answer):
            choice = "blank"
        elif isinstance(question.method, Borda):
            choice = " > ".join(name for name, _ in sorted(given, key=lambda pair: -pair[1]))
        elif isinstance(question.method, Score):
            choice = ", ".join(f"{name}: {points}" for name, points in given)
        else:
            choice = ", ".join(name for name, points in given if points)
        yield f"  {question.title}: {choice}"


def outcome_lines(report: Report) -> Iterator[str]:
    election, manifest = report.election, report.charter.manifest

    def party(number: int) -> str:
        if number == VOTER:
            return "their own device's fault"
        return f"tallier {number} ({manifest.talliers[number - 1].name})"

    yield f"Turnout: {election.counted:,} of {election.voters - election.revoked:,} voters"
    for through, count in election.uncounted.items():
        yield f"Cast but not counted: {count:,}, through {party(through)}"
    for departure in election.departures:
        how = "removed" if departure.ground == "removed" else f"evicted for {departure.ground}"
        yield f"Left at entry {departure.position}: {party(departure.tallier)}, {how}"
    if election.failure:
        yield f"The election ended without a result: {_FAILURES[election.failure]}."
    elif not election.is_over:
        yield f"The election is not finished (phase: {election.phase}), so it has no result yet."
    for question, outcome in zip(manifest.questions, report.questions(), strict=False):
        yield question.title
        yield from (f"  {line}" for line in _question_lines(outcome))


def _question_lines(outcome: dict[str, Any]) -> Iterator[str]:
    if outcome["elected"]:
        yield f"Elected: {', '.join(outcome['elected'])}"
    if outcome["tied"]:
        yield f"Tied: {', '.join(outcome['tied'])}"
    if "passed" in outcome:
        yield "Passed" if outcome["passed"] else "Failed"
    if "ranking" in outcome:
        yield f"Ranking: {' > '.join(' = '.join(tier) for tier in outcome['ranking'])}"
    for name, count in outcome.get("counts", {}).items():
        yield f"{count:>10,}  {name}"


def _moment(time: int | None) -> str:
    if time is None:
        return "when the administrator says"
    return datetime.fromtimestamp(time, UTC).strftime("%Y-%m-%d %H:%M UTC")
