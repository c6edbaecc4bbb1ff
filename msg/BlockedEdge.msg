# The ends of an edge that is closed. Every edge between them is closed, both ways.
string source
string target
