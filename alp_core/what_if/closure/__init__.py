"""What closing a runway would cost, and when it would cost least."""
