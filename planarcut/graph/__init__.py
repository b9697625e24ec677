"""Embedded graphs, their duals, capacities and terminals."""

from planarcut.built import check_kernels

check_kernels()
