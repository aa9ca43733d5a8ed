"""The HTTP API: FastAPI routes, server-sent events, access control and the web page."""
