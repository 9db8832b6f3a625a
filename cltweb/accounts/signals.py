from django.dispatch import Signal

signed_up = Signal()
"""Sent with ``user`` and their own new ``team``, inside the transaction that makes them."""
