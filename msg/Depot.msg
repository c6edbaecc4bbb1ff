# Where robots are housed.
string name
geometry_msgs/Point position
int32 capacity 0  # The most robots it houses. 0 means no limit.
