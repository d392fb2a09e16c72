"""Aircraft types: their weights and wake categories, and the names that they go by."""
