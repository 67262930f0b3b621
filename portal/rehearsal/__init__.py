"""Rehearsals: a real portal, real talliers and simulated voters, all thrown away afterwards."""
