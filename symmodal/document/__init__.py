"""The parts of a worked solution, its notation, and its verification."""
