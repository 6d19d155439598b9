"""Where the belt runs: round two pulleys or many, in which length, and with what room."""
