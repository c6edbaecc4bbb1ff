"""Carrying a plan out: following a tour, and watching over a mission. It imports no ROS."""
