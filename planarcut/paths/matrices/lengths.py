"""Sums of lengths saturate at FAR, which means no path, or none shorter. An arc is at most a quarter as long."""

FAR = 1 << 60
LONGEST = FAR >> 2
