"""The same users in Django admin, once as it comes and once tuned."""
