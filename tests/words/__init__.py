"""Tests of reset words."""
