# A point that is inspected exactly once.
string name
geometry_msgs/Point position
float64 inspection_time 0.0  # Seconds.
