"""The users. `__main__` adds their trigram indexes once they are loaded."""

from django.db import models

SEARCH_FIELDS = ("email", "first_name", "last_name", "username")


class Tuned(models.Model):
    id = models.CharField(primary_key=True, max_length=64)
    email = models.CharField(max_length=254)
    first_name = models.CharField(max_length=150)
    last_name = models.CharField(max_length=150)
    username = models.CharField(max_length=150)
    banned = models.BooleanField()
    created_at = models.DateTimeField()

    class Meta:
        # The admin adds the key to make its order total, so the index has it too.
        indexes = (models.Index(fields=["-created_at", "-id"], name="newest"),)
