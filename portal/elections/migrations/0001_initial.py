import uuid

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Upload",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("reading", "Reading"),
                            ("read", "Read"),
                            ("importing", "Importing"),
                            ("imported", "Imported"),
                        ],
                        db_index=True,
                        default="reading",
                        max_length=10,
                    ),
                ),
                ("file_name", models.CharField(blank=True, max_length=255)),
                ("replaces", models.BooleanField(default=False)),
                ("options", models.JSONField(default=dict)),
                ("revision", models.PositiveIntegerField(default=0)),
                ("problem", models.TextField(blank=True)),
                ("total", models.PositiveIntegerField(default=0)),
                ("done", models.PositiveIntegerField(default=0)),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Election",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "stage",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("opening", "Opening"),
                            ("opened", "Opened"),
                            ("over", "Over"),
                        ],
                        db_index=True,
                        default="draft",
                        max_length=10,
                    ),
                ),
                ("title", models.CharField(max_length=300)),
                ("description", models.TextField(blank=True, max_length=5000)),
                ("contact", models.EmailField(blank=True, max_length=254)),
                ("language", models.CharField(default="en", max_length=10)),
                ("listed", models.BooleanField(default=False)),
                ("time_zone", models.CharField(default="UTC", max_length=64)),
                ("opens", models.DateTimeField(blank=True, null=True)),
                ("closes", models.DateTimeField(blank=True, null=True)),
                ("threshold", models.PositiveSmallIntegerField(default=2)),
                ("least_ballots", models.PositiveIntegerField(default=5)),
                (
                    "delivery",
                    models.CharField(
                        choices=[
                            ("mail", "The portal sends them by e-mail"),
                            ("letters", "I print them as letters"),
                            ("registrar", "A separate registrar makes and sends them"),
                        ],
                        default="mail",
                        max_length=10,
                    ),
                ),
                ("registrar_invitation", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("registrar_key", models.BinaryField(null=True)),
                ("fingerprint", models.CharField(max_length=64, null=True, unique=True)),
                ("problem", models.TextField(blank=True)),
                ("reminded", models.DateTimeField(null=True)),
                ("round_announced", models.PositiveIntegerField(default=1)),
                ("erased", models.BooleanField(default=False)),
                (
                    "administrators",
                    models.ManyToManyField(related_name="elections", to=settings.AUTH_USER_MODEL),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Question",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField()),
                ("data", models.JSONField()),
                (
                    "election",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="questions",
                        to="elections.election",
                    ),
                ),
            ],
            options={
                "ordering": ["position"],
            },
        ),
        migrations.CreateModel(
            name="Tallier",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=300)),
                ("hosted", models.BooleanField(default=False)),
                ("standby", models.BooleanField(default=False)),
                ("designated", models.BooleanField(default=False)),
                ("invitation", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("keys", models.JSONField(null=True)),
                (
                    "election",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="talliers",
                        to="elections.election",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="UploadContent",
            fields=[
                (
                    "upload",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        serialize=False,
                        to="elections.upload",
                    ),
                ),
                ("data", models.BinaryField()),
                ("reading", models.BinaryField(null=True)),
            ],
        ),
        migrations.AddField(
            model_name="upload",
            name="election",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="uploads",
                to="elections.election",
            ),
        ),
        migrations.CreateModel(
            name="Voter",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("email", models.EmailField(max_length=254)),
                ("name", models.CharField(blank=True, max_length=300)),
                ("weight", models.PositiveBigIntegerField(default=1)),
                ("pseudonym", models.PositiveIntegerField(null=True)),
                ("key", models.BinaryField(null=True)),
                ("code", models.BinaryField(null=True)),
                ("replaced", models.BooleanField(default=False)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("listed", "Not yet invited"),
                            ("queued", "Waiting to be sent"),
                            ("failed", "Could not be sent"),
                            ("to-print", "Letter to print"),
                            ("sent", "Sent"),
                            ("printed", "Printed"),
                            ("revoked", "Struck off"),
                        ],
                        default="listed",
                        max_length=10,
                    ),
                ),
                ("problem", models.CharField(blank=True, max_length=300)),
                (
                    "election",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="voters",
                        to="elections.election",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="voters",
                        to="elections.upload",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(
                        fields=["election", "status"], name="elections_v_electio_d3ae7b_idx"
                    )
                ],
                "constraints": [
                    models.UniqueConstraint(fields=("election", "email"), name="one_address")
                ],
            },
        ),
    ]
