"""Users' panels in scenarios: files with mapped columns, and the synthetic examples that stand in for them."""
