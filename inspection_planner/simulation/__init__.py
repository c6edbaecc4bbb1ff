"""Simulated robots: the built-in kinematics, and a world for Gazebo."""
