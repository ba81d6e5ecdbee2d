"""What the follow camera leans on. rules.py lists the rules, and each is a file."""
