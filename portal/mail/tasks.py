"""The Celery task that sends mail. It carries nothing, so losing or repeating it does no harm."""

from django.db import close_old_connections

from portal.accounts.throttle import Throttle
from portal.celery import app
from portal.mail import outbox

# While no worker answers, or the broker has lost the task, ask again only this often.
_UNANSWERED = Throttle("mail task", 1, 10)


# Not lazy: the worker's thread and the scheduler's would race to set it up.
@app.task(name="portal.send_mail", lazy=False, shared=False)
def send_mail() -> None:
    close_old_connections()
    _UNANSWERED.reset()
    if outbox.send_batch():
        dispatch()


def dispatch() -> None:
    if outbox.due().exists() and _UNANSWERED.allows():
        send_mail.apply_async(retry=False)
