"""Random problems, answer checking, and exam papers."""
