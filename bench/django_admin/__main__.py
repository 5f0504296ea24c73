"""Steps that need Django itself: `python -m django_admin create | index | sign-in`."""

import sys

import django
from django.contrib import admin, auth
from django.core.management import call_command
from django.db import connection
from django.test import Client

django.setup()

from .models import SEARCH_FIELDS, Tuned  # noqa: E402 (models need the set-up)


def create() -> None:
    call_command("migrate", run_syncdb=True, verbosity=0)
    auth.get_user_model().objects.create_superuser("ada")


def index() -> None:
    """Indexes what `icontains` compares, and makes sure that the admin's search can use it."""
    with connection.cursor() as cursor:
        cursor.execute("CREATE EXTENSION pg_trgm")
        for field in SEARCH_FIELDS:
            cursor.execute(
                f"CREATE INDEX trigrams_{field} ON {Tuned._meta.db_table} "
                f"USING gin (UPPER({field}::text) gin_trgm_ops)"
            )
        # On a small table a scan would rightly win.
        cursor.execute("SET enable_seqscan = off")
    found, _ = admin.site.get_model_admin(Tuned).get_search_results(None, Tuned.objects, "okafor")
    plan = found.explain()
    if not all(f"trigrams_{field}" in plan for field in SEARCH_FIELDS):
        sys.exit(f"Django's search does not use the trigram indexes:\n{plan}")


def sign_in() -> None:
    client = Client()
    client.force_login(auth.get_user_model().objects.get())
    print(client.cookies["sessionid"].value)


{"create": create, "index": index, "sign-in": sign_in}[sys.argv[1]]()
