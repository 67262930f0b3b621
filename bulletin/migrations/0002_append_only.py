"""Make the database itself refuse to change the log."""

from typing import Any

from django.db import migrations

STATEMENTS = {
    "sqlite": [
        f"CREATE TRIGGER entry_no_{event.lower()} BEFORE {event} ON bulletin_entry"
        " BEGIN SELECT RAISE(ABORT, 'the log is append-only'); END"
        for event in ("UPDATE", "DELETE")
    ],
    "postgresql": [
        "CREATE FUNCTION refuse_log_change() RETURNS trigger LANGUAGE plpgsql AS"
        " $$ BEGIN RAISE integrity_constraint_violation"
        " USING MESSAGE = 'the log is append-only'; END $$",
        "CREATE TRIGGER entry_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON bulletin_entry"
        " FOR EACH STATEMENT EXECUTE FUNCTION refuse_log_change()",
    ],
}


def add_triggers(apps: Any, schema_editor: Any) -> None:
    for statement in STATEMENTS[schema_editor.connection.vendor]:
        schema_editor.execute(statement)


class Migration(migrations.Migration):
    dependencies = [("bulletin", "0001_board")]
    operations = [migrations.RunPython(add_triggers)]
