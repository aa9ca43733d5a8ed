"""Adapters to other libraries. Each needs its library installed; nothing else imports them."""
