# A point that may be driven through and needs no visit.
string name
geometry_msgs/Point position
