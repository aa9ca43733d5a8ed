"""One module a format, each with `recognise` and `read`. `anywidth/readers.py` lists them."""
