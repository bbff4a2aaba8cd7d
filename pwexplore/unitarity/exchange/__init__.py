"""What exchange adds to T: amplitudes with poles, whose tower of waves does not end. Start at `elements`."""
