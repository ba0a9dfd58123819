"""Checking answers, showing the working, and setting problems."""
