"""Compare many plans: more runways, other layouts, more traffic, a cap on delay."""
