"""From one schedule to its neighbours."""
