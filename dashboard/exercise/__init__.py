"""Preparing an exercise."""
