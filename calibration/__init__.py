"""Parameter sets, targets and the routines that fit them."""
