"""The one way in which a check fails, and the one in which a request goes unanswered."""


class Refusal(Exception):
    """Something breaks the named rule. The detail never quotes a secret."""

    def __init__(self, rule: str, detail: str) -> None:
        super().__init__(rule, detail)
        self.rule = rule
        self.detail = detail

    def __str__(self) -> str:
        return f"{self.detail} (rule: {self.rule})"


class Unreachable(Exception):
    """The portal gave no answer, so the request may or may not have taken effect."""


def require(condition: object, rule: str, detail: str) -> None:
    if not condition:
        raise Refusal(rule, detail)
