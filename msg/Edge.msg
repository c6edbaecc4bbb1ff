# A member that robots drive along. A cost of exactly -1 is derived; 0 is a valid cost.
string source
string target
float64 length -1.0  # Metres. Derived: the distance between the ends.
float64 time -1.0    # Seconds. Derived: length over speed.
float64 energy -1.0  # Joules. Derived: length times energy per metre.
bool one_way false   # True: driven from source to target only.
