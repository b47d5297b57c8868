"""Life cycles without risk, which are solved exactly."""
