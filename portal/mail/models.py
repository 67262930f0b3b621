"""The queue of mail. A row says what to write to whom; the text is made when it is sent."""

from django.db import models
from django.utils import timezone


class Mail(models.Model):
    class Kind(models.TextChoices):
        INVITATION = "invitation"
        REMINDER = "reminder"
        VOTE_AGAIN = "vote_again"
        LOST_CODE = "lost_code"
        PASSWORD = "password"
        APPOINTMENT = "appointment"

    kind = models.CharField(max_length=20, choices=Kind)
    # A cascade would make Django load every voter of a list that it deletes.
    voter = models.ForeignKey("elections.Voter", models.DO_NOTHING, null=True)
    account = models.ForeignKey("accounts.Administrator", models.CASCADE, null=True)
    # Somebody is waiting for it, so it overtakes mail to a whole roll.
    urgent = models.BooleanField(default=False)
    # A worker that takes it moves this on, in case the worker dies.
    due = models.DateTimeField(default=timezone.now)
    tries = models.PositiveIntegerField(default=0)
    problem = models.CharField(max_length=300, blank=True)

    class Meta:
        indexes = [models.Index(fields=["urgent", "due"])]
