"""The two user lists."""

from django.contrib import admin

from .models import SEARCH_FIELDS, Stock, Tuned


class StockAdmin(admin.ModelAdmin):
    list_display = (*SEARCH_FIELDS, "banned", "created_at")
    list_per_page = 50
    ordering = ("-created_at",)
    search_fields = SEARCH_FIELDS


class TunedAdmin(StockAdmin):
    show_full_result_count = False


admin.site.register(Stock, StockAdmin)
admin.site.register(Tuned, TunedAdmin)
