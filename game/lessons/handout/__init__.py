"""Writing a lesson or a lecture as one HTML file, for students to keep."""
