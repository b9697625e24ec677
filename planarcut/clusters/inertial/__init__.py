"""Clusters of any network, found by minimum cuts between its far ends: Schild and Sommer's inertial flow."""
