"""Vectors that both languages run. `python -m tests.vectors.generate` makes new ones.

NAME.json lists cases for the operation NAME, in `operations.py` and tests/ts/ace/operations.ts.
A case has an `input` and either an `output` or the `rule` by which it is refused. Bytes are base64.
"""
