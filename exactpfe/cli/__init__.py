"""The exactpfe command."""
