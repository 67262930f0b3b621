"""The portal's Celery app, on Redis if REDIS_URL is set and otherwise inside this process."""

from celery import Celery
from django.conf import settings

from tallier.broker import REDIS_OPTIONS, with_verified_tls

app = Celery("portal", include=["portal.mail.tasks"], set_as_current=False, fixups=[])
app.conf.update(
    broker_url=with_verified_tls(settings.REDIS_URL) or "memory://localhost/",
    broker_transport_options=REDIS_OPTIONS if settings.REDIS_URL else {"polling_interval": 0.1},
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    task_default_queue="portal-mail",
    task_ignore_result=True,
    worker_enable_remote_control=False,
    worker_hijack_root_logger=False,
)


def work() -> None:
    """Be a worker, in this thread."""
    app.set_current()
    app.WorkController(
        pool_cls="solo", without_gossip=True, without_heartbeat=True, without_mingle=True
    ).start()
