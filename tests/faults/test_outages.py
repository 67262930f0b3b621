"""What a tallier's owner is told while the portal is away."""

from tallier.faults import Outage


def test_a_lasting_outage_is_reported_once_a_minute_and_a_short_one_never():
    outage = Outage()
    failures = [*range(5), *range(1000, 1130)]
    assert [second for second in failures if outage.is_news(second)] == [1008, 1068, 1128]
