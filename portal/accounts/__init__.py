"""Administrators: their accounts, signing in, and the throttle on guesses."""
