"""Embedded graphs, their duals, capacities and terminals."""

from planarcut.support.built import check_kernels

check_kernels()
