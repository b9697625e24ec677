"""Cuts and flows in any network: those that need no embedding, and the steps that all networks share."""
