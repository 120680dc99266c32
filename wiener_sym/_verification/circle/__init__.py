"""What the checks need in discrete time: functions of z, and their sequences."""
