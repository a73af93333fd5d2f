"""Triage classes, survival curves and clinical scores."""
