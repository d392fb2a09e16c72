"""Compare many plans: more runways, more traffic."""
