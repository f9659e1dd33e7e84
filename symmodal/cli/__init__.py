"""The `symmodal` command."""
