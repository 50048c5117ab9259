"""The command line. Heavy imports wait inside ``run``, so that ``--help`` answers at once."""
