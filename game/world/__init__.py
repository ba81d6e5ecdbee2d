"""The level, its machinery and its rules, advanced in fixed steps."""
