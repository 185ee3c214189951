"""What compiled code and the runs that call it agree on."""
