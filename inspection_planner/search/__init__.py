"""Improvement of a plan: a Python driver around a compiled inner loop."""
