"""Splits a list of recipients, as copied from a mail program, into rows."""

import re
from collections.abc import Iterator
from itertools import islice

from portal.rolls.addresses import holds_address, resembles_address
from portal.rolls.headings import role_of_heading
from portal.rolls.limits import MAX_LINES
from portal.rolls.reading import Role, RollError
from portal.rolls.table import Row, Table, make_row
from portal.rolls.text import name_lines, single_line

_FIELD_LABEL = re.compile(r"^(?:to|b?cc|cci|cco|an|à|para) ?: *", re.IGNORECASE | re.MULTILINE)
# A recipient ends at a separator outside quotes, or with its <address>. A wrapped line may
# break inside the quotes or just before the <address>.
_RECIPIENT = re.compile(
    r"""(?=[^\s,;])
        (?: "(?:[^"\\\n<@]|\\.|\n(?=[ \t])){0,300}+" (?:[ ]*+\n[ ]*+(?=<))?
          | \([^()\n@]{0,300}+\)
          | \n[ ]++(?=<)
          | [^,;\n\t<]
        )*+
        (?:<[^<>\n,;]*+>?)?""",
    re.VERBOSE,
)
_SPACE_BETWEEN_ADDRESSES = re.compile(r'(@[^\s,;<>@"]++) ++(?=[^\s,;<>@"(]++@)')
_SAMPLE_LENGTH = 20_000


def is_mail_list(text: str) -> bool:
    """Whether separators in the text part one voter from the next, rather than columns."""
    sample = re.sub(r"\n +<", " <", _only_recipients(text[:_SAMPLE_LENGTH]))
    above = sample[: max(sample.find("@"), 0)].rpartition("\n")[0]
    headings = (re.split(r"[,;\t|]", line) for line in above.split("\n"))
    if any(len(row) > 1 and Role.EMAIL in map(role_of_heading, row) for row in headings):
        return False
    lines = [line.strip() for line in sample.split("\n") if "@" in line]
    pieces = [[single_line(piece) for piece in _RECIPIENT.findall(line)] for line in lines]
    if re.search(r"<[^<>@\n]*+@", sample):
        ends_with_address = sum(bool(row) and "@" in row[-1] for row in pieces)
        is_one_run = len(lines) == 1 and sum("@" in piece for piece in pieces[0]) > 1
        return is_one_run or 2 * ends_with_address > len(lines)
    counts = [sum(map(holds_address, row)) for row in pieces]
    if 3 * sum(counts) < 2 * sum(map(len, pieces)) or max(counts, default=0) < 2:
        return False
    # Lines of at most two addresses are columns: a voter and a login, or a second address.
    return len(lines) == 1 or max(counts) > 2 or lines[0].endswith((",", ";"))


def read_mail_list(text: str) -> Table:
    rows: list[Row] = []
    rejoined: list[int] = []
    previous_separator = ""
    for row, separator in islice(_recipients(_only_recipients(text)), MAX_LINES + 1):
        if previous_separator == "," and _is_one_name(rows[-1].cells[0], row.cells[0]):
            row = Row(row.line, (f"{rows.pop().cells[0]}, {row.cells[0]}",))
            rejoined.append(row.line)
        rows.append(row)
        previous_separator = separator
    if len(rows) > MAX_LINES - len(rejoined):
        raise RollError(f"the list has more than {MAX_LINES:,} entries")
    if not rejoined:
        return Table(rows)
    where = name_lines(sorted(set(rejoined)))
    return Table(rows, notes=(f'A comma was read as part of a name ("Last, First") on {where}.',))


def _only_recipients(text: str) -> str:
    """Without labels such as "To:", and with a separator wherever a space stands for one."""
    return _SPACE_BETWEEN_ADDRESSES.sub(r"\1;", _FIELD_LABEL.sub("", text))


def _recipients(text: str) -> Iterator[tuple[Row, str]]:
    """Each recipient, and the character that follows it."""
    line, position = 1, 0
    for match in _RECIPIENT.finditer(text):
        line += text.count("\n", position, match.start())
        position = match.start()
        row = make_row(line, [match[0]])
        if row.cells:
            yield row, text[match.end() : match.end() + 1]


def _is_one_name(before_comma: str, after_comma: str) -> bool:
    is_name = not resembles_address(before_comma) and "<" not in before_comma
    return is_name and after_comma.endswith(">") and not after_comma.startswith(('"', "<"))
