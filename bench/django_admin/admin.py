"""The user list, without the count of all users beside a search."""

from django.contrib import admin

from .models import SEARCH_FIELDS, Tuned


class TunedAdmin(admin.ModelAdmin):
    list_display = (*SEARCH_FIELDS, "banned", "created_at")
    list_per_page = 50
    ordering = ("-created_at",)
    search_fields = SEARCH_FIELDS
    show_full_result_count = False


admin.site.register(Tuned, TunedAdmin)
