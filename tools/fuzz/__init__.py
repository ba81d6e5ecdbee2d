"""Damaged files for the readers, which may accept one or raise InputError and may do nothing else."""
