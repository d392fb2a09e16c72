"""The paper's experiments: studies, their profiles, and RF step by step."""
