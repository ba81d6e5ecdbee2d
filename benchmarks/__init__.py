"""Measurements, and the test levels and seeded input that they share with the tests."""
